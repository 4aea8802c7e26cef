import type { Flags } from '../../platform/platform';

// The name is part of the stored format.
const OWED = 'owed';

/** Notes, beyond this page's life, the cookie back end that has yet to hear of a logout. */
export function markLogoutOwed(flags: Flags, backend: string | undefined): void {
  flags.write(OWED, encodeURIComponent(backend ?? ''), true);
}

export function isLogoutOwed(flags: Flags, backend: string): boolean {
  return flags.read(OWED) === encodeURIComponent(backend);
}
