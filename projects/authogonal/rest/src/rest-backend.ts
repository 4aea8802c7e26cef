import {
  type AuthBackend,
  createSuccessResponse,
  type LifecycleTokens,
  type UserAuthenticators,
} from 'authogonal/core';
import { type Call, createClient, type Reply } from './calls/client';
import { createCommonHeaders } from './calls/headers';
import { createXsrf } from './calls/xsrf';
import { checkOptions } from './config/check-options';
import type { RestBackendOptions } from './config/options';
import { fieldsOf, listNames } from './replies/fields';
import { readSessionLifetime, readTokens } from './replies/read-token-reply';
import { logIn } from './session/login';
import { endEarlierSession } from './session/logout';
import { createUsers } from './session/users';

/** A back end for a JSON or form login API. Throws, naming the option, where it cannot work. */
export function restBackend<U = unknown>(options: RestBackendOptions<U>): AuthBackend<U> {
  checkOptions(options);
  const { name, login, refresh, rememberMe, logout, challenge, cookie, fields, tokenHeader } =
    options;
  const byAccessToken = options.renewWith === 'accessToken';
  const xsrf = createXsrf(options);
  const commonHeaders = createCommonHeaders(options, xsrf);
  const client = createClient(options, commonHeaders, xsrf);
  const users = createUsers(options, client);

  function toTokens({ body, headers }: Reply, isLogin = false): LifecycleTokens {
    if (cookie === 'session') {
      return { accessToken: '', expiresIn: readSessionLifetime(body, { headers, fields }) };
    }
    const tokens = readTokens(body, { headers, fields });
    if (isLogin && refresh && !cookie && !byAccessToken && !tokens.refreshToken) {
      // No error, since some servers issue one only for "remember me".
      console.warn(
        `Authogonal: the login reply has no refresh token, so this session cannot be renewed. Fields found: ${listNames(fieldsOf(body))}. If one is it, name it in fields.refreshToken.`,
      );
    }
    return {
      ...tokens,
      backendData: users.keep(body, tokens, isLogin),
      // A secret that has no use is not kept.
      ...(!rememberMe && { rememberMeToken: undefined }),
      ...((cookie || !(refresh || logout)) && { refreshToken: undefined }),
      ...(byAccessToken && { refreshToken: tokens.accessToken }),
    };
  }

  async function renew(session: LifecycleTokens): Promise<LifecycleTokens> {
    if (!refresh) {
      // A 401 from one API route does not prove that the cookie is dead. This does.
      await users.load(session);
      return { accessToken: '' };
    }
    const { refreshToken: token = '' } = session;
    const carrier = byAccessToken ? { accessToken: token } : { defaultBody: refreshBody(session) };
    const call = { endpoint: refresh, input: { token }, session, ...carrier };
    return toTokens(await client.expectSuccess({ option: 'refresh', ...call }));
  }

  /** An empty object where there is nothing to say, since some JSON parsers refuse an empty body. */
  function refreshBody({ refreshToken }: LifecycleTokens): object {
    return byAccessToken ? {} : { refreshToken };
  }

  function logoutCall(session: LifecycleTokens): Call<LifecycleTokens> {
    return {
      option: 'logout',
      endpoint: logout!,
      input: session,
      session,
      defaultBody: refreshBody(session),
      accessToken: session.accessToken,
    };
  }

  const none = { accessToken: '' };
  const authenticators: UserAuthenticators<U> = {};
  if (login) {
    const onRedirect =
      cookie === 'session' && logout
        ? () => endEarlierSession(client, logoutCall(none))
        : undefined;
    authenticators.password = {
      authenticate: ({ credentials }) =>
        logIn(
          { endpoint: login, onRedirect },
          challenge,
          client,
          (reply) => toTokens(reply, true),
          credentials,
        ),
    };
  }
  if (cookie) {
    authenticators.cookie = {
      authenticate: async () =>
        cookie === 'refresh' ? renew(none) : createSuccessResponse(await users.load(none), none),
    };
  }

  // Without `authorize`, the core builds a session's headers once instead of for each request.
  const plainBearer = !xsrf && !options.headers && !tokenHeader && options.scheme === undefined;
  return {
    name,
    cookie,
    tokenHeader,
    authenticators,
    loadUser: users.load,
    refresh: refresh || cookie ? renew : undefined,
    rememberMe: rememberMe
      ? async (session) => {
          const { rememberMeToken: token = '' } = session;
          const call = { input: { token }, session, defaultBody: { rememberMeToken: token } };
          return toTokens(
            await client.expectSuccess({ option: 'rememberMe', endpoint: rememberMe, ...call }),
          );
        }
      : undefined,
    revoke: logout ? (session) => client.expectSuccess(logoutCall(session)) : undefined,
    authorize: plainBearer
      ? undefined
      : ({ method }, { accessToken }) => commonHeaders(method, accessToken),
  };
}
