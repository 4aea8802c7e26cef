/** How long a caller waits for the server. */
export const WAIT_LIMIT = 15_000;
/** How long a token counts as in use by a call that has not ended. */
export const CALL_LIMIT = 120_000;
/** How long one tab may hold the lock: a call for each of two tokens, and storage around them. */
export const LOCK_LIMIT = 270_000;
/** How long storage may take before it counts as hanging. */
export const STORAGE_LIMIT = 3_000;
/** How long a cookie login, or the end of a refused session, waits for open requests. */
export const OPEN_REQUESTS_LIMIT = 5_000;
/** How long a message is given to reach the other tabs. */
export const HANDOVER = 250;
/** How long a person may take to sign in again. */
export const PERSON_LIMIT = 900_000;
