import type { Update } from './platform';

const DATABASE = 'authogonal';
const TABLE = 'records';

/**
 * Updates one key in one transaction. Unlike localStorage, IndexedDB never shows a tab a value older
 * than another tab's finished write. No connection is kept: one can be closed under us at any time.
 */
export function updateInIndexedDb(key: string): Update {
  return (change) =>
    new Promise((resolve, reject) => {
      const opening = indexedDB.open(DATABASE);
      opening.onupgradeneeded = (): unknown => opening.result.createObjectStore(TABLE);
      opening.onerror = reject;
      opening.onsuccess = (): void => {
        try {
          // Strict, since a rotated token that a power cut loses would be spent a second time.
          const transaction = opening.result.transaction(TABLE, 'readwrite', {
            durability: 'strict',
          });
          transaction.oncomplete = (): void => resolve();
          transaction.onabort = reject;
          const table = transaction.objectStore(TABLE);
          const reading = table.get(key);
          reading.onsuccess = (): void => {
            try {
              const next = change(reading.result);
              if (next !== undefined) table.put(next, key);
              // Lets the transaction finish even if this tab hangs or closes next.
              transaction.commit();
            } catch (error) {
              reject(error);
            }
          };
        } catch (error) {
          reject(error);
        }
        opening.result.close();
      };
    });
}
