/** The build turns an imported page into its text. */
declare module '*.md' {
  const text: string;
  export default text;
}
