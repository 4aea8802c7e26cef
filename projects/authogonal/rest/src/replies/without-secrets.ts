import { type LifecycleTokens, ɵisObject as isObject } from 'authogonal/core';
import { toField } from './fields';
import { TOKEN_STEM } from './find-token';

const OTHER_SECRET = /^(id|[cx]srf|mfa)token$|^password(hash|digest)?$/;
/** A shorter token turns up inside other text by chance. */
const SHORTEST_PART = 8;

/** A copy with no text that holds one of `tokens`, or that is named like a token or a password. */
export function withoutSecrets<T>(data: T, tokens: Partial<LifecycleTokens>): T {
  const secrets = [tokens.accessToken, tokens.refreshToken, tokens.rememberMeToken];
  const isSecret = (key: string, text: string): boolean => {
    const { stem } = toField('', key, text);
    return (
      TOKEN_STEM.test(stem) ||
      OTHER_SECRET.test(stem) ||
      secrets.some(
        (token) => token && (token.length < SHORTEST_PART ? text === token : text.includes(token)),
      )
    );
  };
  const json = JSON.stringify(data, (key, value: unknown) => {
    if (typeof value === 'string') return isSecret(key, value) ? undefined : value;
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).filter(([name]) => !isSecret('', name)));
  });
  return JSON.parse(json ?? 'null') as T;
}
