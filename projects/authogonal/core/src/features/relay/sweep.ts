import { type Context, noteLateReply, storedSession } from '../../login/context';
import { markSpent } from '../../record/spent-mark';
import type { Backend } from '../../services/backend';
import type { LifecycleTokens } from '../../services/tokens';
import { isLogout } from '../../record/record';
import { createSession, type Session } from '../../record/session';
import { type EntryFacts, decideEntry } from './decide-entry';
import type { RelayHost, Reply } from './host';
import { type Entry, type Ledger, listEntries } from './ledger';
import { watchJob } from './watch';

/** What a sweep works with. */
export interface SweepScope {
  readonly context: Context<unknown>;
  readonly backend: Backend<unknown>;
  readonly host: RelayHost;
  readonly ledger: Ledger;
  /** The ticket of the last reply that this page handed to the lifecycle. */
  lastUsed?: string;
  /** Whether a worker spent a token for a session that has ended since, by the token's digest. */
  readonly spentByEnded: Map<string, Promise<boolean>>;
  /** Undefined where the reply has none. */
  readonly tokensIn: (reply: Reply) => Promise<LifecycleTokens | undefined>;
}

/**
 * Erases the replies that are used, and revokes those whose session has ended. True if a renewal is
 * left unfinished. Rejects where storage fails.
 */
export async function sweep(scope: SweepScope): Promise<boolean> {
  const entries = await scope.ledger(listEntries);
  if (!entries.length) return false;
  // In this order, the session is no older than the entries, and is stored with what it took from them.
  const { lastUsed } = scope;
  await scope.context.store.sync();

  let isUnfinished = false;
  for (const [ticket, entry] of entries) {
    const decision = decideEntry(await gatherFacts(scope, entry, ticket === lastUsed));
    switch (decision) {
      case 'keep':
        isUnfinished ||= entry.state !== 'offered';
        break;
      case 'erase':
        await take(scope, ticket);
        break;
      case 'revoke':
        noteSpending(scope, entry, revokeKept(scope, ticket, entry));
        break;
      case 'abandon':
        noteSpending(scope, entry, abandon(scope, ticket, entry));
        break;
    }
  }
  return isUnfinished;
}

/** Whether the session that a renewal was made for is still the stored one. */
export function standingOf(context: Context<unknown>, sessionId: string): EntryFacts['session'] {
  const { record, hasRead, isDurable } = context.store;
  if (!sessionId) return isLogout(record) ? 'ended' : 'current';
  if (record.session?.id === sessionId) return 'current';
  // The default store always says how a session ended. An app's own, such as memory, may just forget.
  const hasStoredRecord = !!record.session || !!record.ended || (hasRead && isDurable);
  const isKnown = hasStoredRecord || !context.platform.coherent;
  return isKnown ? 'ended' : 'unknown';
}

/** The id of a reply's tokens. If a page and a sweep both revoke them, it lets only one renew first. */
export function tokenSetIdOf(ticket: string): string {
  return ticket.slice(ticket.lastIndexOf(':') + 1);
}

/** The tokens that a session could spend on a renewal. */
export function spendableTokens(session: Session | undefined): string[] {
  return [session?.refresh, session?.rememberMe].flatMap((held) => (held ? [held.token] : []));
}

async function gatherFacts(scope: SweepScope, entry: Entry, isUsed: boolean): Promise<EntryFacts> {
  const { context, host } = scope;
  const session = storedSession(context);
  // A change of tenant starts another session, but the server still has the same login.
  const hasOnlySwitched = !!entry.spends && session?.firstId === (entry.firstId ?? entry.sessionId);
  const standing = hasOnlySwitched ? 'current' : standingOf(context, entry.sessionId);
  const digests = await Promise.all(spendableTokens(session).map((token) => host.digest(token)));
  const tokens = entry.reply && (await scope.tokensIn(entry.reply));
  return {
    state: entry.state,
    session: standing,
    hasNewLogin: !hasOnlySwitched && entry.epoch !== context.store.record.epoch,
    holdsSpentToken: !entry.spends || digests.includes(entry.spends),
    wasUsed: isUsed || (!!tokens && !!session && holdsAll(session, tokens)),
  };
}

function holdsAll({ access, refresh, rememberMe }: Session, tokens: LifecycleTokens): boolean {
  const held = [access?.token, refresh?.token, rememberMe?.token];
  const brought = [tokens.accessToken, tokens.refreshToken, tokens.rememberMeToken];
  return brought.every((token) => !token || held.includes(token));
}

/** Of several tabs that sweep at once, one gets the entry. */
function take({ ledger }: SweepScope, ticket: string): Promise<Entry | undefined> {
  return ledger((entries) => {
    const entry = entries[ticket];
    entries[ticket] = undefined;
    return entry;
  });
}

/** The token is marked first, since a logout in another tab may look for the entry just after it has gone. */
function takeSpent(scope: SweepScope, ticket: string, spent?: Entry): Promise<Entry | undefined> {
  if (spent?.spends) markSpent(scope.context.platform.flags, { grant: spent.spends });
  return take(scope, ticket);
}

/** The first answer counts, since a later sweep may find the entry gone. A failure counts as spent. */
function noteSpending(
  { context, spentByEnded }: SweepScope,
  { spends }: Entry,
  isSpent: Promise<boolean>,
): void {
  // Only this page will revoke the reply, so it must not be loaded afresh before then.
  const answer = context.work.track(isSpent).catch(() => true);
  if (spends && !spentByEnded.has(spends)) spentByEnded.set(spends, answer);
}

/** Resolves with whether the request may have spent its token. */
async function abandon(scope: SweepScope, ticket: string, entry: Entry): Promise<boolean> {
  const { context, backend, host, ledger } = scope;
  const watch = watchJob(host, ledger, context.platform, ticket);
  try {
    const found = await ledger((entries) => {
      const latest = entries[ticket];
      const isClaimed = latest && latest.state !== 'offered';
      entries[ticket] = isClaimed ? { ...latest, abandoned: true } : undefined;
      return latest;
    });
    // An entry that is gone has failed, or its tokens are marked as spent by whoever took them.
    if (!found || found.state === 'offered') return false;
    const ending = await watch.ending();
    const tokens = ending.kind === 'reply' ? await scope.tokensIn(ending.reply) : undefined;
    const mayBeSpent = !!tokens || !['reply', 'failed', 'declined'].includes(ending.kind);
    // Every tab watches, since any may close. The reply has set a cookie, or it brings tokens for one tab to take.
    if (tokens && !entry.spends) noteLateReply(context, backend);
    const taken = await takeSpent(scope, ticket, tokens && entry);
    if (tokens && taken?.spends) revokeTokens(scope, ticket, entry, tokens);
    return mayBeSpent;
  } finally {
    watch.stop();
  }
}

/** Revokes a kept reply, if this tab is the one that takes it. Resolves as `abandon` does. */
async function revokeKept(scope: SweepScope, ticket: string, entry: Entry): Promise<boolean> {
  const tokens = entry.reply && (await scope.tokensIn(entry.reply));
  const taken = await takeSpent(scope, ticket, tokens && entry);
  if (tokens && taken) revokeTokens(scope, ticket, entry, tokens);
  return !!tokens;
}

function revokeTokens(
  scope: SweepScope,
  ticket: string,
  entry: Entry,
  tokens: LifecycleTokens,
): void {
  const { context, backend } = scope;
  let orphan: Session;
  try {
    orphan = createSession(entry.credentialType, false, tokens, backend, context.platform);
  } catch {
    return; // Malformed tokens could not be sent either.
  }
  if (entry.spendsGrant) markSpent(context.platform.flags, { grant: entry.spendsGrant });
  void context.logouts
    .add({ ...orphan, owner: entry.owner, grant: tokenSetIdOf(ticket) }, 'discarded')
    ?.send();
}
