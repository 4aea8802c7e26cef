import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import cookieParser from 'cookie-parser';
import { buildSync } from 'esbuild';
import express, { type Request, type Response } from 'express';

export type Build = 'released' | 'current';
/** What the HttpOnly cookies hold: nothing, the refresh token, or both tokens. */
export type Cookie = '' | 'refresh' | 'session';

interface Session {
  user: string;
  access?: string;
  refresh?: string;
  revoked?: boolean;
}

const bundle = (file: string, globalName?: string): string =>
  buildSync({ entryPoints: [`${__dirname}/${file}`], bundle: true, write: false, globalName })
    .outputFiles[0]!.text;

const SCRIPTS: Record<string, string> = {
  released: readFileSync(`${__dirname}/released.bundle`, 'utf8'),
  current: bundle('library.ts', 'library'),
  page: bundle('page.ts'),
};

/** Serves both builds on one origin. A refresh token works once: a second use revokes its session. */
export async function startServer(cookie: Cookie) {
  const sessions = new Map<string | undefined, Session>();
  const state = {
    refreshes: 0,
    reuses: 0,
    logoutIsDown: false,
    /** Runs after a renewal has spent its token. The reply waits for it. */
    beforeRenewalReply: undefined as (() => Promise<unknown>) | undefined,
  };

  const accessOf = ({ cookies, headers }: Request): string | undefined =>
    cookie === 'session' ? cookies['access'] : headers.authorization?.replace('Bearer ', '');
  const refreshOf = ({ cookies, body }: Request): string | undefined =>
    cookie ? cookies['refresh'] : body?.refreshToken;

  function issue(session: Session, response: Response): object {
    const [accessToken, refreshToken] = [randomUUID(), randomUUID()];
    Object.assign(session, { access: accessToken, refresh: refreshToken });
    sessions.set(accessToken, session).set(refreshToken, session);
    if (!cookie) return { accessToken, refreshToken, expiresIn: 3600 };
    response.cookie('refresh', refreshToken, { httpOnly: true });
    if (cookie === 'refresh') return { accessToken, expiresIn: 3600 };
    response.cookie('access', accessToken, { httpOnly: true });
    return {};
  }

  async function renew(request: Request, response: Response) {
    const session = sessions.get(refreshOf(request));
    if (session && session.refresh !== refreshOf(request)) {
      state.reuses++;
      session.revoked = true;
    }
    if (!session || session.revoked) return response.status(401).json({});
    state.refreshes++;
    const reply = issue(session, response);
    await state.beforeRenewalReply?.();
    return response.json(reply);
  }

  function logout(request: Request, response: Response) {
    if (state.logoutIsDown) return response.status(503).json({});
    const session = sessions.get(refreshOf(request));
    if (session) session.revoked = true;
    return response.clearCookie('access').clearCookie('refresh').json({});
  }

  function identify(request: Request, response: Response) {
    const session = sessions.get(accessOf(request));
    const live = session && !session.revoked && session.access === accessOf(request);
    return live ? response.json({ id: session.user }) : response.status(401).json({});
  }

  const http = express()
    .set('etag', false)
    .use(express.json(), cookieParser())
    .post('/login', ({ body }, response) => response.json(issue({ user: body.username }, response)))
    .post('/refresh', renew)
    .post('/logout', logout)
    .all(['/me', '/api'], identify)
    .get('/scripts/:name', ({ params }, response) => response.type('js').send(SCRIPTS[params.name]))
    .get(['/released', '/current'], ({ path }, response) =>
      response.send(
        `<!doctype html><script src="/scripts${path}"></script><script src="/scripts/page"></script>`,
      ),
    )
    .listen(0, '127.0.0.1');
  await once(http, 'listening');
  const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;

  return Object.assign(state, {
    urlOf: (build: Build) => `${origin}/${build}?cookie=${cookie}`,
    /** Ends every access token, and tells nobody. */
    expire: () => sessions.forEach((session) => (session.access = undefined)),
    isRevoked: (user: string) =>
      [...sessions.values()].some((session) => session.user === user && session.revoked),
    stop: () => http.close().closeAllConnections(),
  });
}
