/** Anything shorter turns up in a message by chance. */
const SHORTEST_SECRET = 4;
/** What escaping for HTML, a URL or JSON may change, and what it changes that to. */
const ESCAPABLE = /&#?\w+;|%[\dA-F]{2}|\\u[\da-fA-F]{4}|[^a-zA-Z\d]/g;

/** Whether a message holds one of the secrets, as it is or escaped. */
export function quotesSecret(message: string, secrets: readonly unknown[]): boolean {
  const bare = (text: string): string => text.replace(ESCAPABLE, '');
  const holds = (text: string, secret: string): boolean =>
    secret.length >= SHORTEST_SECRET && text.includes(secret);
  return textsIn(secrets).some(
    (secret) => holds(message, secret) || holds(bare(message), bare(secret)),
  );
}

/** Every string and number in JSON data, as text. */
export function textsIn(data: unknown): string[] {
  if (data && typeof data === 'object') return Object.values(data).flatMap(textsIn);
  return typeof data === 'string' || typeof data === 'number' ? [String(data)] : [];
}
