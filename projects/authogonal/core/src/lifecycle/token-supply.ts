import { sessionChanged } from '../errors/auth-error';
import { isLive, type Session } from '../session/session';
import type { Attempts } from './attempts';
import type { Context } from './context';
import type { Keeper } from './keeper';
import type { Login } from './login';

/** Hands out the session to send a request with. Null is signed out. */
export interface TokenSupply<U> {
  /** The answer if there is one right now. `strict` refuses a token that is due for renewal. */
  peek(strict?: boolean): Session<U> | null | undefined;
  /** Waits for start-up or a renewal. Rejects on an outage, or where another user has signed in. */
  obtain(): Promise<Session<U> | null>;
  /** Stops handing out this session's access token. */
  refuse(session: Session<U>): void;
}

export function createTokenSupply<U>(
  context: Context<U>,
  keeper: Keeper<U>,
  login: Login,
): TokenSupply<U> {
  const { platform, hub } = context;
  const { restorer, refresher } = keeper;
  let refused: string | undefined;

  function usable(strict?: boolean): Session<U> | null | undefined {
    const { status } = hub.getState();
    if (status !== 'authenticated') {
      return status === 'anonymous' && !restorer.running() ? null : undefined;
    }
    const session = keeper.shown();
    if (!session?.access || session.grant === refused) return undefined;
    const now = platform.now();
    const dueAt = keeper.dueAt();
    if (now < dueAt && isLive(session.access, now)) return session;

    const { expiresAt = Infinity } = session.access;
    if (refresher.outage()) return now < expiresAt ? session : undefined;
    // Late in the margin, the token might run out on its way to the server.
    if (strict ?? now >= Math.min(expiresAt, (dueAt + expiresAt) / 2)) return undefined;
    void Promise.resolve().then(() =>
      keeper.shown() === session ? waitFor(refresher) : undefined,
    );
    return session;
  }

  /** During a back-off nobody waits, and nobody sets off another try. */
  function waitFor(attempts: Attempts<U>): Promise<void> | undefined {
    return attempts.running() || !attempts.outage() ? attempts.run() : undefined;
  }

  async function obtain(): Promise<Session<U> | null> {
    const madeFor = keeper.shown()?.id;
    const status = (): string => hub.getState().status;
    const current = (): Session<U> | undefined => {
      const session = keeper.shown();
      if (!madeFor || !session || session.id === madeFor) return session;
      throw sessionChanged();
    };

    if (login.finishing()) await login.finishing();
    if (status() !== 'authenticated' && usable() !== null) await waitFor(restorer);
    if (current() && status() === 'authenticated' && !usable(true)) await waitFor(refresher);

    const session = current();
    const outage = (status() === 'authenticated' ? !usable() && refresher : restorer) || undefined;
    if (outage?.outage()) throw outage.outage();
    return (status() === 'authenticated' && session) || null;
  }

  return {
    // A login's unmarked call for its user must not leave with the last user's token.
    peek: (strict) => (login.finishing() ? undefined : usable(strict)),
    obtain,
    refuse(session): void {
      if (session.grant === keeper.shown()?.grant) refused = session.grant;
    },
  };
}
