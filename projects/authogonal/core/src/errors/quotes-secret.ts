/** Anything shorter turns up in a message by chance. */
const SHORTEST_SECRET = 4;

export function quotesSecret(message: string, secrets: readonly unknown[]): boolean {
  return secrets.some(
    (secret) =>
      typeof secret === 'string' && secret.length >= SHORTEST_SECRET && message.includes(secret),
  );
}
