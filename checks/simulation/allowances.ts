/** How long news may take to cross the tabs or reach the store. */
export const SPREAD = 1_000;
/** How long one step may wait on failing storage. */
export const STORAGE_WAIT = 4_000;
/** How long the manual lets a login, or the end of a refused session, wait for an open request. */
export const OPEN_REQUEST_WAIT = 5_000;
/** How long the manual lets a request, or a login after a logout, wait for the server. */
export const SERVER_WAIT = 15_000;
