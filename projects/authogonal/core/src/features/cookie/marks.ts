import { newId } from '../../platform/clock';
import type { Platform } from '../../platform/platform';
import { createMarkers, isBrowserOpenMarked, markBrowserOpen } from '../../record/markers';
import { MarkChanges } from './mark-changes';

// The names and values are part of the stored format.
const OWED = 'owed';
const HOLDER = 'cookie.';

// Each of these three stands in place of a session's id.
/** A login or a late reply may have changed the cookie. Another user in it is a mistake. */
export const UNKNOWN = '?';
/** A renewal or another app may have changed the cookie. Whoever is in it now belongs there. */
export const NEWS = '+';
/** The cookie's session is over. */
export const OVER = '-';

/** Whose a cookie is. */
export interface Holder {
  /** A session's id, `UNKNOWN`, `NEWS` or `OVER`. */
  readonly id: string;
  readonly remember: boolean;
  /** The epoch of the record that began the session. */
  readonly epoch?: number;
}

/** What every tab can read at once about one back end's cookie, also after a reload or a restart. */
export class CookieMarks {
  readonly #platform: Platform;
  readonly #name: string;
  readonly changes: MarkChanges;

  constructor(platform: Platform, backend: string) {
    this.#platform = platform;
    this.#name = encodeURIComponent(backend);
    this.changes = new MarkChanges(platform, this.#name);
  }

  /** Undefined where nothing is known, as for a session that an earlier release began. */
  get holder(): Holder | undefined {
    const [id, remember, epoch] = this.#generation.split('.');
    return id ? { id, remember: remember !== '0', epoch: Number(epoch) || 0 } : undefined;
  }

  set holder(holder: Holder | undefined) {
    const { flags } = this.#platform;
    // A login that has no session yet must not revive one of the browser's last run, which failing storage may hide.
    if (holder?.remember === false)
      markBrowserOpen(flags, holder.epoch || createMarkers(flags).highestEpoch() + 1);
    flags.write(HOLDER + this.#name, holder ? this.#serialize(holder) : '', true);
    this.changes.tell();
  }

  /** The cookie's own lifetime may be longer than the browser's run, whatever the person chose. */
  get hasOutlivedBrowser(): boolean {
    return this.holder?.remember === false && !isBrowserOpenMarked(this.#platform.flags);
  }

  /** The cookie may be the last holder's or the next one's, so it is remembered only if both are. */
  markUnknown(remember: boolean): void {
    this.holder = { id: UNKNOWN, remember: remember && this.holder?.remember !== false };
  }

  /** Returns a test of whether the cookie is still in the generation that it is in now. */
  watch(): () => boolean {
    const before = this.#generation;
    return () => this.#generation === before;
  }

  /** Whether the server has yet to hear of a logout. */
  get isLogoutOwed(): boolean {
    return this.#owed.includes(this.#name);
  }

  set isLogoutOwed(isOwed: boolean) {
    if (isOwed === this.isLogoutOwed) return;
    const others = this.#owed.filter((name) => name !== this.#name);
    this.#platform.flags.write(OWED, (isOwed ? [...others, this.#name] : others).join('|'), true);
  }

  /** Each doubt is a new generation, so that `watch` tells it from the one before. */
  #serialize({ id, remember, epoch = 0 }: Holder): string {
    const nonce = [UNKNOWN, NEWS, OVER].includes(id) ? [newId(this.#platform)] : [];
    return [id, Number(remember), epoch, ...nonce].join('.');
  }

  get #generation(): string {
    return this.#platform.flags.read(HOLDER + this.#name);
  }

  get #owed(): string[] {
    return this.#platform.flags.read(OWED).split('|').filter(Boolean);
  }
}
