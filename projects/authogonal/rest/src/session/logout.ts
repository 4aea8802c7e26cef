import { type LifecycleTokens, ɵwarnDeveloper as warnDeveloper } from 'authogonal/core';
import type { Client } from '../calls/client';
import type { RestBackendOptions } from '../config/options';
import { isPage } from '../replies/body';
import { failureOf, isAccepted, judge } from '../replies/reply';
import { redirectMode } from './cookie-login';
import type { UserEndpoint } from './users';

/** Ends a session at the server, and rejects if it may live on. The request starts at once. */
export async function logOut<U>(
  session: LifecycleTokens,
  options: RestBackendOptions<U>,
  client: Client,
  users: UserEndpoint<U> | undefined,
  isRepeat = false,
): Promise<void> {
  const { accessToken, refreshToken } = session;
  const call = {
    option: 'logout',
    endpoint: options.logout!,
    input: session,
    session,
    // An empty object where there is nothing to say, since some JSON parsers refuse an empty body.
    defaultBody: options.renewWith === 'accessToken' ? {} : { refreshToken },
    accessToken,
    redirect: redirectMode(options),
  } as const;
  const sentToken = client.xsrfToken(call);
  const reply = await client.send(call);

  const asked = { endpoint: 'logout', cookie: !!options.cookie } as const;
  const wasNotFollowed = reply.redirected && !reply.status;
  if (reply.ok && !reply.redirected && isPage(reply.body)) {
    warnDeveloper(
      'the-login-or-logout-call-fails',
      "restBackend.logout was answered with an HTML page. If that is the app's index.html, the server has not ended the session. Check the URL and the dev server's proxy.",
    );
  }
  if (isAccepted(reply, asked) || wasNotFollowed) return;

  const verdict = judge(reply, asked);
  if (options.cookie === 'session' && verdict !== 'outage') {
    // A 403 may be about a dead cookie or a missing XSRF header, and a 404 about the next page.
    if (reply.status === 401 || !(await users?.cookieHolder())) return;
    // A remember-me cookie outlives the server's session and its XSRF token. Now there is a new one.
    const hasNewToken = client.xsrfToken(call) !== sentToken;
    if (hasNewToken && !isRepeat) return logOut(session, options, client, users, true);
    throw failureOf('logout', reply, 'inconclusive');
  }
  throw failureOf('logout', reply, verdict);
}
