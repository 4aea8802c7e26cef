import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import type { PageSettings } from './page';

interface Family {
  readonly user: string;
  access?: string;
  refresh?: string;
  revoked?: boolean;
}

interface Answer {
  readonly status: number;
  readonly body?: object;
  readonly cookie?: string;
}

let bundle: string | undefined;

/** Minified, and with `async` rewritten as Angular's build does for zone.js: the worker must survive both. */
function pageScript(): string {
  return (bundle ??= buildSync({
    entryPoints: [`${__dirname}/page.ts`],
    bundle: true,
    minify: true,
    keepNames: true,
    supported: { 'async-await': false, 'object-rest-spread': false },
    write: false,
  }).outputFiles[0]!.text);
}

/** Serves the app and its API. A refresh token works once: a second use ends the session. */
export class StrictServer {
  /** The page's content security policy. */
  policy?: string;
  renewals = 0;
  reuses = 0;
  /** The refresh tokens that logouts brought, and the last one issued. */
  readonly revoked: string[] = [];
  newestToken?: string;
  /** Called once the server has rotated the token. The reply waits for what it returns. */
  onRenewal?: () => unknown;

  private readonly families = new Map<string, Family>();
  private readonly http = createServer((request, response) => void this.serve(request, response));

  constructor(private readonly settings: PageSettings) {}

  get origin(): string {
    return `http://127.0.0.1:${(this.http.address() as AddressInfo).port}`;
  }

  async start(): Promise<this> {
    pageScript();
    await once(this.http.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  stop(): void {
    this.http.close().closeAllConnections();
  }

  /** Ends every access token, and tells nobody. */
  expire(): void {
    for (const family of this.families.values()) family.access = undefined;
  }

  /** Resolves once the next renewal has spent its token, with the function that lets its reply go. */
  holdNextReply(): Promise<() => void> {
    return new Promise((resolve) => {
      this.onRenewal = () => {
        this.onRenewal = undefined;
        return new Promise<void>((release) => resolve(release));
      };
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.url!;
    if (path === '/page.js') {
      const script = `const relaySettings = ${JSON.stringify(this.settings)};${pageScript()}`;
      return void response.setHeader('content-type', 'text/javascript').end(script);
    }
    if (path === '/' || path === '/elsewhere') {
      if (this.policy) response.setHeader('content-security-policy', this.policy);
      const script = path === '/' ? '<script src="/page.js"></script>' : '';
      response.setHeader('content-type', 'text/html');
      return void response.end(`<!doctype html><title>App</title>${script}`);
    }

    const fields = JSON.parse((await text(request).catch(() => '')) || '{}');
    const { status, body, cookie } = this.answer(request, fields);
    if (path === '/refresh' && status === 200) await this.onRenewal?.();
    if (cookie) response.setHeader('set-cookie', `refresh=${cookie}; HttpOnly; SameSite=Strict`);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  }

  private answer({ url, headers }: IncomingMessage, fields: Record<string, string>): Answer {
    if (url === '/login') return this.issue({ user: Object.values(fields)[0]! });
    const inCookie = /\brefresh=([\w-]+)/.exec(headers.cookie ?? '')?.[1];
    const refreshToken = (this.settings.cookie ? inCookie : fields['refreshToken']) ?? '';
    if (url === '/refresh') return this.renew(refreshToken);
    if (url === '/logout') {
      this.revoked.push(refreshToken);
      const family = this.families.get(refreshToken);
      if (family) family.revoked = true;
      return { status: 204 };
    }
    const accessToken = headers.authorization?.replace('Bearer ', '') ?? '';
    const family = this.families.get(accessToken);
    const isGood = family?.access === accessToken && !family.revoked;
    return isGood ? { status: 200, body: { id: family.user } } : { status: 401 };
  }

  private renew(token: string): Answer {
    const family = this.families.get(token);
    if (family && family.refresh !== token) {
      this.reuses++;
      family.revoked = true;
    }
    if (!family || family.revoked) return { status: 401 };
    this.renewals++;
    return this.issue(family);
  }

  private issue(family: Family): Answer {
    const [accessToken, refreshToken] = [randomUUID(), randomUUID()];
    Object.assign(family, { access: accessToken, refresh: refreshToken });
    this.families.set(accessToken, family).set(refreshToken, family);
    this.newestToken = refreshToken;
    const body = { accessToken, expiresIn: 3600 };
    return this.settings.cookie
      ? { status: 200, body, cookie: refreshToken }
      : { status: 200, body: { ...body, refreshToken } };
  }
}
