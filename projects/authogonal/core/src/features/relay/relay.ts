import { SpentToken } from '../../errors/auth-error';
import { type Context, isSignedIn, storedSession } from '../../login/context';
import type { Feature } from '../../login/feature';
import type { Cancel } from '../../platform/platform';
import { isSpent } from '../../record/spent-mark';
import type { AuthBackend, Backend } from '../../services/backend';
import { toPromise } from '../../services/eventual';
import type { LifecycleTokens } from '../../services/tokens';
import {
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  REFRESH_FAILED,
  REFRESH_SUCCEEDED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_SUCCEEDED,
} from '../../state/events';
import type { RelayHost, Reply } from './host';
import { openLedger, type Renewal } from './ledger';
import { afterWorkers, awaitWorkers } from './open-renewals';
import { createSender, type Delivery, type Sender, unanswered } from './sender';
import { spendableTokens, standingOf, sweep, type SweepScope, tokenSetIdOf } from './sweep';
import { createWarner, noWorker, type Warn } from './warnings';

/** Stands in for `fetch` in the one request of a renewal that spends the token. */
export type RelayFetch = (url: string, init: RequestInit) => Promise<Response>;

/** The value of a back end's `relay` option. Its members are internal: do not use them. */
export interface Relay {
  /** Once for each back end. `readTokens` reads a successful renewal's reply, and does no I/O. */
  ɵlink(readTokens: (response: Response) => Promise<LifecycleTokens>): {
    /** Runs a renewal that spends `token`, which is empty where a cookie holds it. */
    renew(
      token: string,
      exchange: (send: RelayFetch) => Promise<LifecycleTokens>,
    ): Promise<LifecycleTokens>;
    /** The back end, joined to the relay. */
    wrap<U>(backend: AuthBackend<U>): AuthBackend<U>;
  };
}

type Link = ReturnType<Relay['ɵlink']>;
type ReadTokens = Parameters<Relay['ɵlink']>[0];

interface Scope extends SweepScope {
  readonly sender: Sender;
}

/** How long it takes to see that a worker has died. */
const TIME_TO_SEE_DEATH = 1_500;

/** After each of these, a kept reply may be used or orphaned. */
const SWEEP_AFTER: readonly string[] = [
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  REFRESH_FAILED,
  REFRESH_SUCCEEDED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_SUCCEEDED,
];

/** Joins a host's worker to the lifecycle. */
export function createRelay(host: RelayHost): Relay {
  const warn = createWarner();
  return { ɵlink: (readTokens) => createLink(host, readTokens, warn) };
}

async function sweepAfter(scope: Scope, event: string): Promise<void> {
  if (!SWEEP_AFTER.includes(event)) return;
  const isUnfinished = await scope.context.work.track(sweep(scope)).catch(() => false);
  // A new page takes up its predecessor's renewal at once, so that no reply lies in storage for long.
  if (isUnfinished && event === SILENT_LOGIN_SUCCEEDED && isSignedIn(scope.context)) {
    void scope.context.renewal.run();
  }
}

function createLink(host: RelayHost, readTokens: ReadTokens, warn: Warn): Link {
  let attached: Scope | undefined;

  async function tokensIn(reply: Reply): Promise<LifecycleTokens | undefined> {
    try {
      const response = host.toResponse(reply);
      return response.ok ? await readTokens(response) : undefined;
    } catch {
      return undefined;
    }
  }

  function create(context: Context<unknown>, backend: Backend<unknown>): Feature<unknown> {
    const clock = context.platform;
    const ledgerKey = `${context.name}:relay:${backend.name}`;
    const ledger = openLedger(host.storage(ledgerKey), clock);
    const sender = createSender({ host, clock, ledger, ledgerKey, warn });
    const scope = { context, backend, host, ledger, tokensIn, sender, spentByEnded: new Map() };
    return {
      start(): Cancel {
        attached = scope;
        // At start-up, so that a missing script is noticed long before the first renewal.
        host.prepare().catch(() => warn(noWorker(host.script)));
        return context.hub.subscribe(({ type }) => void sweepAfter(scope, type));
      },
      planSignIn: (plan) => (plan.backend === backend ? afterWorkers(scope, plan) : plan),
    };
  }

  /** Undefined if the page should send the request itself. Throws if it must not be sent at all. */
  async function describe(scope: Scope, token: string, url: string): Promise<Renewal | undefined> {
    let spends: string | undefined;
    try {
      spends = token ? await host.digest(token) : undefined;
    } catch {
      warn('needs a page on https or loopback, so the page renews by itself');
      return undefined;
    }
    const session = storedSession(scope.context);
    const { id: sessionId = '', credentialType = 'cookie', grant, firstId } = session ?? {};
    const isForSession = token
      ? spendableTokens(session).includes(token)
      : standingOf(scope.context, sessionId) === 'current';
    if (isForSession) {
      const { epoch } = scope.context.store.record;
      const spending = token ? { spends, spendsGrant: grant, firstId } : { grant };
      const staysOffDisk = !scope.context.platform.coherent;
      const owner = staysOffDisk ? undefined : session?.owner;
      return { sessionId, epoch, owner, credentialType, url, staysOffDisk, ...spending };
    }

    // This renewal serves only a logout. The sweep has revoked what a worker got for the same token.
    const { flags } = scope.context.platform;
    if (spends && ((await scope.spentByEnded.get(spends)) || isSpent(flags, { grant: spends })))
      throw new SpentToken('The token was already used.');
    return undefined;
  }

  const renew: Link['renew'] = async (token, exchange) => {
    const scope = attached;
    if (!scope) return exchange(host.fetch);
    let delivery: Delivery | undefined;
    const isHeld = (): boolean => spendableTokens(storedSession(scope.context)).includes(token);
    const wasHeld = isHeld();

    const send: RelayFetch = async (url, init) => {
      // Where tokens do not rotate, the last reply would pass for this one's.
      await sweep(scope).catch(() => undefined);
      if (!token && (await awaitWorkers(scope, TIME_TO_SEE_DEATH)).length) throw unanswered();
      const renewal = await describe(scope, token, url);
      // News of a closed tab's renewal can come after its lock, and the token is then spent.
      if (wasHeld && !isHeld()) throw unanswered();
      const isWanted = (): boolean =>
        token ? isHeld() : storedSession(scope.context)?.grant === renewal?.grant;
      delivery = renewal && (await scope.sender.deliver(renewal, init, isWanted));
      return delivery ? host.toResponse(delivery.reply) : host.fetch(url, init);
    };

    try {
      const tokens = await exchange(send);
      if (!delivery) return tokens;
      const age = scope.context.platform.now() - delivery.reply.receivedAt;
      return { ...tokens, ɵage: age, ɵgrant: tokenSetIdOf(delivery.ticket) };
    } finally {
      scope.lastUsed = delivery?.ticket ?? scope.lastUsed;
    }
  };

  function wrap<U>(backend: AuthBackend<U>): AuthBackend<U> {
    const wrapped = { ...backend, ɵfeatures: [...(backend.ɵfeatures ?? []), { create }] };
    if (backend.cookie !== 'session' || !backend.loadUser) return wrapped;
    // An answer about the cookie is of no use while a worker is about to replace that cookie.
    const loadUser = async (tokens: LifecycleTokens): Promise<U> => {
      if (attached) await awaitWorkers(attached);
      return toPromise(() => backend.loadUser!(tokens));
    };
    return { ...wrapped, loadUser };
  }

  return { renew, wrap };
}
