import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import cookieParser from 'cookie-parser';
import express, {
  type Express,
  type NextFunction,
  type Request,
  type Response,
  Router,
} from 'express';
import { type Session, Sessions } from './sessions';

export interface FixtureOptions {
  /** For each path, the text of the scripts that its page runs. `/elsewhere` is a page with none. */
  readonly pages: Record<string, string[]>;
  /** What HttpOnly cookies hold: the refresh token, or both tokens. By default there are no cookies. */
  readonly cookie?: 'refresh' | 'session';
}

/** A request that has arrived and that the server has not looked at. */
export interface Held {
  release(): void;
  drop(): void;
}

const COOKIE = { httpOnly: true, sameSite: 'strict' } as const;

/**
 * Serves a check's pages, and an API with `POST /login`, `/refresh` and `/logout`. Every other path
 * answers `{ id }` or 401. A refresh token works once, and a second use revokes its session.
 */
export class FixtureServer {
  /**
   * A test's own routes, which come before the built-in ones:
   * `server.routes.get('/report', (request, response) => response.json(server.userOf(request)))`.
   * To only observe or delay a request, call `next()`.
   */
  readonly routes = Router();
  readonly sessions = new Sessions();

  expiresIn = 3600;
  logoutIsDown = false;
  /** The content security policy of the pages. */
  policy?: string;
  /** Sent with every reply, pages and scripts included. */
  readonly headers: Record<string, string> = {};
  /** Runs after a renewal has spent its token. The reply waits for what it returns. */
  beforeRenewalReply?: () => unknown;

  refreshes = 0;
  reuses = 0;
  logouts = 0;
  /** The refresh tokens that logouts brought. */
  readonly revoked: (string | undefined)[] = [];
  /** The last refresh token issued. */
  newestToken?: string;
  /** Each API URL as it arrived, and whose token it carried, valid or not. */
  readonly arrivals: { url: string; user?: string }[] = [];

  private readonly holds = new Map<string, (held: Held) => void>();
  private readonly http = createServer();

  constructor(private readonly options: FixtureOptions) {}

  async start(): Promise<this> {
    await once(this.http.on('request', this.createApp()).listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  stop(): void {
    this.http.close().closeAllConnections();
  }

  origin(host = '127.0.0.1'): string {
    return `http://${host}:${(this.http.address() as AddressInfo).port}`;
  }

  /** Ends every access token, and tells nobody. */
  expire(): void {
    for (const session of this.sessions.all()) session.accessToken = undefined;
  }

  /** Resolves when the next request for this URL arrives. */
  hold(url: string): Promise<Held> {
    return new Promise((resolve) => this.holds.set(url, resolve));
  }

  /** Resolves once the next renewal has spent its token, with the function that sends its reply. */
  holdNextReply(): Promise<() => void> {
    return new Promise((resolve) => {
      this.beforeRenewalReply = () => {
        this.beforeRenewalReply = undefined;
        return new Promise<void>((release) => resolve(release));
      };
    });
  }

  usersAt(url: string): (string | undefined)[] {
    return this.arrivals.filter((arrival) => arrival.url === url).map(({ user }) => user);
  }

  isRevoked(user: string): boolean {
    return this.sessions.all().some((session) => session.user === user && session.revoked);
  }

  /** Undefined unless the request has an access token that works. */
  userOf(request: Request): string | undefined {
    return this.sessions.authenticate(this.accessTokenOf(request))?.user;
  }

  /** Gives the session new tokens, sets the cookies that hold any, and returns the reply's body. */
  issue(session: Session, response: Response): object {
    const { cookie } = this.options;
    const { expiresIn } = this;
    const { accessToken, refreshToken } = this.sessions.rotate(session);
    this.newestToken = refreshToken;
    if (!cookie) return { accessToken, refreshToken, expiresIn };
    response.cookie('refresh', refreshToken, COOKIE);
    if (cookie === 'refresh') return { accessToken, expiresIn };
    response.cookie('access', accessToken, COOKIE);
    return {};
  }

  private createApp(): Express {
    return express()
      .set('etag', false)
      .use((_request, response, next) => {
        response.set(this.headers);
        next();
      })
      .use(this.createPages(), express.json(), cookieParser())
      .use((request, response, next) => this.admit(request, response, next))
      .use(this.routes)
      .post('/login', ({ body }, response) =>
        response.json(this.issue({ user: body.username }, response)),
      )
      .post('/refresh', (request, response) => this.renew(request, response))
      .post('/logout', (request, response) => this.logout(request, response))
      .use((request, response) => {
        const id = this.userOf(request);
        response.status(id ? 200 : 401).json({ id });
      })
      .use(ignoreAborted);
  }

  private createPages(): Router {
    const router = Router();
    const pages = { '/elsewhere': [], ...this.options.pages };
    Object.entries<string[]>(pages).forEach(([path, scripts], page) => {
      const tags = scripts.map((script, index) => {
        const url = `/scripts/${page}-${index}.js`;
        router.get(url, (_request, response) => response.type('js').send(script));
        return `<script src="${url}"></script>`;
      });
      router.get(path, (_request, response) => {
        if (this.policy) response.set('content-security-policy', this.policy);
        response.send(`<!doctype html><title>App</title>${tags.join('')}`);
      });
    });
    return router;
  }

  /** Records the request, and keeps it waiting if a test has asked to hold it. */
  private admit(request: Request, response: Response, next: NextFunction): void {
    const { url } = request;
    const token = this.accessTokenOf(request) ?? this.refreshTokenOf(request);
    this.arrivals.push({ url, user: this.sessions.find(token)?.user });
    const hold = this.holds.get(url);
    this.holds.delete(url);
    // A cut connection would not do for `drop`: browsers send the request again by themselves.
    if (hold) hold({ release: () => next(), drop: () => response.status(503).end() });
    else next();
  }

  private async renew(request: Request, response: Response): Promise<unknown> {
    const token = this.refreshTokenOf(request);
    const session = this.sessions.find(token);
    if (session && session.refreshToken !== token) {
      this.reuses++;
      session.revoked = true;
    }
    if (!session || session.revoked) return response.status(401).json({});
    this.refreshes++;
    const body = this.issue(session, response);
    await this.beforeRenewalReply?.();
    return response.json(body);
  }

  private logout(request: Request, response: Response): unknown {
    if (this.logoutIsDown) return response.status(503).json({});
    const token = this.refreshTokenOf(request);
    this.revoked.push(token);
    const session = this.sessions.find(token);
    if (session) {
      this.logouts++;
      session.revoked = true;
    }
    if (this.options.cookie) response.clearCookie('access').clearCookie('refresh');
    return response.json({});
  }

  private accessTokenOf({ cookies, headers }: Request): string | undefined {
    if (this.options.cookie === 'session') return cookies['access'];
    return headers.authorization?.replace('Bearer ', '');
  }

  private refreshTokenOf({ cookies, body }: Request): string | undefined {
    return this.options.cookie ? cookies['refresh'] : body?.refreshToken;
  }
}

/** Checks close pages in the middle of a request on purpose, so that is no error to print. */
function ignoreAborted(
  error: { type?: string },
  _request: Request,
  _response: Response,
  next: NextFunction,
): void {
  if (error.type !== 'request.aborted') next(error);
}
