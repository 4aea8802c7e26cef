import type { Cancel } from '../platform/platform';
import { isSession } from '../record/record';
import type { Session } from '../record/session';
import type { Backend } from '../services/backend';
import type { LogoutInfo } from '../services/services';
import { Logout, type LogoutParts } from './logout';

type HandedOver<U> = Pick<Logout<U>, 'session' | 'reason'>;

/** Every logout that the server has yet to hear of. */
export class LogoutQueue<U> {
  readonly #parts: LogoutParts<U>;
  readonly #backends: readonly Backend<U>[];
  readonly #logouts = new Set<Logout<U>>();

  constructor(parts: LogoutParts<U>, backends: readonly Backend<U>[]) {
    this.#parts = parts;
    this.#backends = backends;
  }

  /** Those that only this page knows of. */
  get onlyHere(): Logout<U>[] {
    return [...this.#logouts].filter(({ isMarked }) => !isMarked);
  }

  has({ id }: Session<U>): boolean {
    return [...this.#logouts].some(({ session }) => session.id === id);
  }

  /** The caller says when it is sent. Undefined if the session's back end is no longer configured. */
  add(session: Session<U>, reason: LogoutInfo['reason']): Logout<U> | undefined {
    const backend = this.#backends.find(({ name }) => name === session.backend);
    if (!backend) return undefined;
    const { platform, store } = this.#parts;
    const forget = (): void => {
      this.#logouts.delete(logout);
      // Takes its tokens out of the record.
      if (platform.hasOwnStore) void store.save();
    };
    const logout = new Logout(this.#parts, backend, session, reason, forget);
    this.#logouts.add(logout);
    return logout;
  }

  /** Resolves once each logout is done, or waits for its next try. */
  whenQuiet(): Promise<unknown> {
    return Promise.all([...this.#logouts].map(({ sending }) => sending));
  }

  /** What a later page needs to finish them. Undefined if there are none. */
  unfinished(): HandedOver<U>[] | undefined {
    const left = this.onlyHere.map(({ session, reason }) => ({
      session: { ...session, user: undefined },
      reason,
    }));
    return left.length ? left : undefined;
  }

  /** Has them survive a reload of this tab. With the app's own store, they are in the record instead. */
  handOverAtReload(): Cancel | undefined {
    return this.#parts.platform.handover?.onLeave(() => JSON.stringify(this.unfinished()) ?? '');
  }

  /** Takes what an earlier page left. Each is sent after `arrival`, and once the record is known. */
  takeOver(left: unknown, arrival: Promise<unknown> | undefined): void {
    const { store } = this.#parts;
    for (const entry of (Array.isArray(left) ? left : []) as (HandedOver<U> | null)[]) {
      const logout = entry && isSession(entry.session) && this.add(entry.session, entry.reason);
      if (!logout) continue;
      void Promise.resolve(arrival)
        .then(() => store.sync())
        .then(() => logout.sendAfter(0));
    }
  }
}
