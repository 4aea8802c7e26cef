import type { Flags } from '../platform/platform';
import type { Session } from '../session/session';

// The names are part of the stored format.
const OWED = 'owed';
const SPENT = 'spent';
const MOST_SPENT = 3;

/** Notes, beyond this page's life, the cookie back end that has yet to hear of a logout. */
export function markLogoutOwed(flags: Flags, backend: string | undefined): void {
  flags.write(OWED, encodeURIComponent(backend ?? ''), true);
}

export function isLogoutOwed(flags: Flags, backend: string): boolean {
  return flags.read(OWED) === encodeURIComponent(backend);
}

/** Notes that an ended session's tokens have been traded, so that no tab trades them again. */
export function markSpent(flags: Flags, { grant }: Pick<Session, 'grant'>): void {
  const others = spentGrants(flags).filter((other) => other !== grant);
  flags.write(SPENT, [...others, grant].slice(-MOST_SPENT).join('.'));
}

export function isSpent(flags: Flags, { grant }: Session): boolean {
  return spentGrants(flags).includes(grant);
}

function spentGrants(flags: Flags): string[] {
  return flags.read(SPENT).split('.').filter(Boolean);
}
