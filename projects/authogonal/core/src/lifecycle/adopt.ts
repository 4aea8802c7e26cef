import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import { tokenBackend } from '../services/backend';
import { toPromise } from '../services/eventual';
import type { AdoptOptions } from '../services/session-options';
import { isLogout } from '../session/record';
import { createSession } from '../session/session';
import type { Context } from './context';

const ADOPTED = 'authogonal:adopted';

/** Takes over the tokens of the app's earlier auth code. The lock lets only one tab do so. */
export async function adoptTokens<U>(context: Context<U>): Promise<void> {
  const { platform, store, settings } = context;
  const { adopt } = settings;
  if (!adopt) return;
  const isOpen = (): boolean => !store.record.session && !isLogout(store.record);

  async function takeOver(old: AdoptOptions): Promise<void> {
    const tokens =
      isOpen() &&
      (await within(
        platform,
        STORAGE_LIMIT,
        toPromise(() => old.read()),
      ));
    if (!tokens || !isOpen()) return;
    const { remember = true } = tokens;
    const backend = tokenBackend(context.backends);
    await store.replace(createSession(ADOPTED, !!remember, tokens, backend, platform));
    // A logout in the meantime counts as stored: the old copy must not outlive it.
    if (store.isDurable || !store.record.session) clear(old);
  }

  await store.sync();
  if (isOpen()) await store.exclusive(() => takeOver(adopt));
  if (!store.isDurable) clearOnceOutdated(context, adopt);
}

/** Where our storage has failed, the old copy is all that a reload would find, until it is spent. */
function clearOnceOutdated<U>({ hub, store }: Context<U>, adopt: AdoptOptions): void {
  const adopted = store.record.session;
  if (adopted?.credentialType !== ADOPTED) return;
  const unsubscribe = hub.subscribe(() => {
    if (!store.isDurable && store.record.session?.grant === adopted.grant) return;
    unsubscribe();
    clear(adopt);
  });
}

function clear(adopt: AdoptOptions): void {
  toPromise(() => adopt.clear()).catch(console.error);
}
