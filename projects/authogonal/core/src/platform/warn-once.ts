/** A function that writes this warning the first time it is called. */
export function warnOnce(message: string): () => void {
  let hasWarned = false;
  return () => {
    if (!hasWarned) console.warn(`Authogonal: ${message}`);
    hasWarned = true;
  };
}
