/** The Angular CLI defines this as false in production builds. Elsewhere, as in Node, it is not defined. */
declare const ngDevMode: unknown;

// In a production build both functions are empty. The bundler then drops each call, and its text with it.

/** Words that help a developer to mend a mistake. Undefined in a production build. */
export function advice(text: string): string | undefined {
  if (typeof ngDevMode === 'undefined' || ngDevMode) return text;
  return undefined;
}

/** Tells the developer of a likely mistake, except in a production build. */
export function warnDeveloper(text: string): void {
  if (typeof ngDevMode === 'undefined' || ngDevMode) console.warn(`Authogonal: ${text}`);
}
