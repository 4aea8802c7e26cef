import { AuthError, ɵsystemClock as systemClock, ɵwithin as within } from 'authogonal/core';
import { generateKeyPair } from 'oauth4webapi';

export const KEY_DATABASE = 'authogonal-dpop';
const TABLE = 'keys';
const STORAGE_LIMIT = 10_000;

/**
 * The origin's one key pair, made by the first tab that asks. There is no falling back to memory:
 * after a passing fault, another key would end a session that is still good.
 */
export async function loadKeyPair(): Promise<CryptoKeyPair> {
  const candidate = await generateKeyPair('ES256', { extractable: false });
  return within(systemClock, STORAGE_LIMIT, keepFirst(candidate)).catch(() => {
    throw new AuthError('unavailable', 'DPoP needs IndexedDB, which the browser refuses.');
  });
}

function keepFirst(candidate: CryptoKeyPair): Promise<CryptoKeyPair> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(KEY_DATABASE);
    opening.onupgradeneeded = (): unknown => opening.result.createObjectStore(TABLE);
    opening.onerror = reject;
    opening.onsuccess = (): void => {
      const transaction = opening.result.transaction(TABLE, 'readwrite');
      const table = transaction.objectStore(TABLE);
      const reading = table.get(0);
      reading.onsuccess = (): unknown => reading.result ?? table.put(candidate, 0);
      transaction.oncomplete = (): void => resolve(reading.result ?? candidate);
      transaction.onabort = reject;
      opening.result.close();
    };
  });
}
