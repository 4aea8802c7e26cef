/** How long news may take to cross the tabs or reach the store. */
export const SPREAD = 1_000;
/** How long one step may wait on failing storage. */
export const STORAGE_WAIT = 4_000;
