import {
  AuthError,
  ɵsystemClock as systemClock,
  ɵupdateInIndexedDb as updateInIndexedDb,
  ɵwithin as within,
} from 'authogonal/core';
import { generateKeyPair } from 'oauth4webapi';

/** No app's name can have a colon, so no session is stored under this. */
const KEY_RECORD = 'oidc:dpop';
const STORAGE_LIMIT = 10_000;

/** IndexedDB holds a `CryptoKey` as it is, where the core only ever stores text. */
export function updateKeyRecord(change: (stored?: CryptoKeyPair) => unknown): Promise<void> {
  return updateInIndexedDb(KEY_RECORD)(change as () => undefined);
}

/**
 * The origin's one key pair, made by the first tab that asks. There is no falling back to memory:
 * after a passing fault, another key would end a session that is still good.
 */
export async function loadKeyPair(): Promise<CryptoKeyPair> {
  let keyPair = await generateKeyPair('ES256', { extractable: false });
  const keepFirst = updateKeyRecord((stored) => {
    if (!stored?.privateKey) return keyPair;
    keyPair = stored;
    return undefined;
  });
  await within(systemClock, STORAGE_LIMIT, keepFirst).catch(() => {
    throw new AuthError('unavailable', 'DPoP needs IndexedDB, which the browser blocks.');
  });
  return keyPair;
}
