// A renewal that has outlived its page has spent the cookie, and its reply would overwrite a newer one.
import { sessionChanged } from '../../errors/auth-error';
import { noteLateReply, storedLogin } from '../../login/context';
import { endSession } from '../../login/end-session';
import type { SignIn, SignInPlan } from '../../login/sign-in';
import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import { hasNoTokens } from '../../services/backend';
import { listEntries } from './ledger';
import type { SweepScope } from './sweep';
import { type Ending, watchJob } from './watch';

/** Waits for the renewals that a worker is sending, as long as their own pages would. Gives the overdue ones. */
export async function awaitWorkers(
  scope: SweepScope,
  shortestWait = 0,
): Promise<{ ending: Promise<Ending> }[]> {
  const { context, host, ledger } = scope;
  const { platform } = context;
  const overdue = [];
  for (const [ticket, entry] of await ledger(listEntries).catch(() => [])) {
    if (entry.state !== 'sending' || entry.hangs) continue;
    const watch = watchJob(host, ledger, platform, ticket);
    const ending = watch.ending().finally(watch.stop);
    const age = Math.abs(platform.now() - (entry.sentAt ?? platform.now()));
    const limit = Math.max(WAIT_LIMIT - age, shortestWait);
    if (!(await within(platform, limit, ending).catch(() => false))) overdue.push({ ending });
  }
  return overdue;
}

/** The same sign-in, whose call waits for those renewals that anybody may still wait for. */
export function afterWorkers(scope: SweepScope, plan: SignInPlan<unknown>): SignInPlan<unknown> {
  const { tab, services } = scope.context;
  const { backend } = plan;
  if (!backend.cookie || plan.authenticator.ɵunrepeatable) return plan;

  const send: typeof plan.send = async (credentials) => {
    const signIn = tab.signIn!;
    for (const { ending } of await awaitWorkers(scope)) void undoIfLate(scope, signIn, ending);
    if (signIn.over.signal.aborted) throw sessionChanged();
    return services.call({ backend }, () => plan.send(credentials));
  };
  return { ...plan, send };
}

/** The page that sent that renewal may be gone, so this one looks out for its reply. */
async function undoIfLate(
  { context, backend, tokensIn }: SweepScope,
  signIn: SignIn<unknown>,
  renewal: Promise<Ending>,
): Promise<void> {
  const ending = await renewal;
  if (!signIn.tokens || ending.kind !== 'reply' || !(await tokensIn(ending.reply))) return;
  await signIn.result.promise;
  if (storedLogin(context)?.backend !== backend) return;
  // The server can say whose a session cookie is. No call can show that for a refresh cookie.
  if (hasNoTokens(backend)) noteLateReply(context, backend);
  else await endSession(context, 'cookie-lost');
}
