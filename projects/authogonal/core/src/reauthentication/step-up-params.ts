/** What an RFC 9470 challenge asks of the next login. */
export function readStepUpParams(challenge: string): Record<string, string> {
  const pairs = challenge.matchAll(/([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]+))/g);
  const params: Record<string, string> = {};
  for (const [, key, quoted, plain] of pairs) {
    const name = key!.toLowerCase();
    const value = quoted?.replace(/\\(.)/g, '$1') ?? plain!;
    const isWanted = name === 'acr_values' || (name === 'max_age' && /^\d+$/.test(value));
    if (isWanted && value) params[name] = value;
  }
  return params;
}
