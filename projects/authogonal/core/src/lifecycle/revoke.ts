import { within } from '../platform/clock';
import { WAIT_LIMIT } from '../platform/limits';
import type { LogoutInfo } from '../services/services';
import { type Session, tokensOf } from '../session/session';
import { type Context, storedSession } from './context';

/** Tells the server that a session is over. Best effort: it never rejects. */
export async function revoke<U>(
  context: Context<U>,
  session: Session<U>,
  reason: LogoutInfo['reason'],
  underLock = false,
): Promise<void> {
  const backend = context.backends.find(({ name }) => name === session.backend);
  if (!backend?.revoke) return;
  const tokens = tokensOf(session);
  const info = { credentialType: session.credentialType, reason };

  const send = async (): Promise<void> => {
    const current = storedSession(context);
    const live = current?.backend === backend.name ? tokensOf(current) : undefined;
    // Revoking would end the next session too, where that has the same cookie or the same token.
    const shares = (field: 'accessToken' | 'refreshToken'): unknown =>
      tokens[field] && tokens[field] === live?.[field];
    if (live && (backend.cookie || shares('accessToken') || shares('refreshToken'))) return;
    const call = context.services.call(backend, () => backend.revoke!(tokens, info, live), tokens);
    await within(context.platform, WAIT_LIMIT, call).catch(() => undefined);
  };
  // Calls that change a cookie take turns, so that a late reply cannot clear the next login's.
  await (backend.cookie && !underLock ? context.store.exclusive(send) : send());
}
