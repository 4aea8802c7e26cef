/** A function that writes this warning the first time it is called. With no message, it does nothing. */
export function warnOnce(message: string | undefined): () => void {
  let hasWarned = false;
  return () => {
    if (message && !hasWarned) console.warn(`Authogonal: ${message}`);
    hasWarned = true;
  };
}
