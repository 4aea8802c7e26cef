import { AuthClient } from '@supabase/auth-js';
import { callApiWith, type Client } from './client';

export async function start(): Promise<Client> {
  const auth = new AuthClient({ url: `${location.origin}/supabase` });
  const session = async () => (await auth.getSession()).data.session;
  await auth.initialize();
  return {
    login: () => auth.signInWithPassword({ email: 'ada@example.test', password: 'correct-horse' }),
    logout: () => auth.signOut({ scope: 'local' }),
    isSignedIn: async () => (await session()) !== null,
    callApi: async () => callApiWith((await session())?.access_token),
  };
}
