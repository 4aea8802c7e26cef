import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import { tokenBackend } from '../services/backend';
import { type Eventual, toPromise } from '../services/eventual';
import { isLogout } from '../session/record';
import { createSession } from '../session/session';
import type { Context } from './context';

/** Takes over the tokens of the app's earlier auth code. The lock lets only one tab do so. */
export async function adoptTokens<U>(context: Context<U>): Promise<void> {
  const { platform, store, settings } = context;
  const { adopt } = settings;
  if (!adopt) return;

  const isOpen = (): boolean => !store.record.session && !isLogout(store.record);
  const call = <T>(method: () => Eventual<T>): Promise<T> =>
    within(platform, STORAGE_LIMIT, toPromise(method));

  await store.sync();
  if (!isOpen()) return;
  await store.exclusive(async () => {
    const tokens = isOpen() && (await call(() => adopt.read()));
    if (!tokens || !isOpen()) return;
    const { remember = true } = tokens;
    const backend = tokenBackend(context.backends);
    await store.replace(createSession('authogonal:tokens', !!remember, tokens, backend, platform));
    // Where our storage has failed, the old copy is all that a reload would find.
    if (store.isDurable) await call(() => adopt.clear());
  });
}
