import { type LifecycleTokens, ɵisObject as isObject } from 'authogonal/core';
import { toField } from './fields';

const SECRET_STEM =
  /^(auth|authentication|api|bearer|jwt|session|id|[cx]srf|mfa)?(tokens?|jwt)$|^password(hash|digest)?$/;
/** A shorter token turns up inside other text by chance. */
const SHORTEST_PART = 8;

/** A copy with no text that holds one of `tokens`, and nothing named like a token or a password. */
export function withoutSecrets<T>(data: T, tokens: Partial<LifecycleTokens>): T {
  const holdsToken = (text: string): boolean =>
    [tokens.accessToken, tokens.refreshToken, tokens.rememberMeToken].some(
      (token) => token && (token.length < SHORTEST_PART ? text === token : text.includes(token)),
    );

  const json = JSON.stringify(data, (key, value: unknown) => {
    // `tokens: 5` is a balance.
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (SECRET_STEM.test(toField('', key, value).stem)) return undefined;
    if (typeof value === 'string' && holdsToken(value)) return undefined;
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).filter(([name]) => !holdsToken(name)));
  });
  return JSON.parse(json ?? 'null') as T;
}
