import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { buildSync } from 'esbuild';

interface Family {
  user: string;
  access?: string;
  refresh: string;
  revoked?: boolean;
}

/** A request that has arrived and that the server has not looked at. */
export interface Held {
  release(): void;
  drop(): void;
}

const PAGES: Record<string, string> = {
  '/': '<!doctype html><title>App</title><script src="/page.js"></script>',
  '/elsewhere': '<!doctype html><title>Elsewhere</title>',
};
let bundle: string | undefined;

/** Serves the page and its API. A refresh token works once: a second use revokes its family. */
export class TabServer {
  expiresIn = 3600;
  refreshes = 0;
  reuses = 0;
  logouts = 0;
  /** Each URL as it arrived, and whose token it carried. */
  readonly arrivals: { url: string; user?: string }[] = [];
  private readonly families = new Map<string, Family>();
  private readonly holds = new Map<string, (held: Held) => void>();
  private readonly http = createServer((request, response) => void this.serve(request, response));

  async start(): Promise<this> {
    bundle ??= buildSync({ entryPoints: [`${__dirname}/page.ts`], bundle: true, write: false })
      .outputFiles[0]!.text;
    await once(this.http.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  stop(): void {
    this.http.close();
    this.http.closeAllConnections();
  }

  origin(host = '127.0.0.1'): string {
    return `http://${host}:${(this.http.address() as AddressInfo).port}`;
  }

  /** Ends every access token, and tells nobody. */
  expire(): void {
    for (const family of this.families.values()) family.access = undefined;
  }

  /** Resolves when the next request for this URL arrives. */
  hold(url: string): Promise<Held> {
    return new Promise((resolve) => this.holds.set(url, resolve));
  }

  usersAt(url: string): (string | undefined)[] {
    return this.arrivals.filter((arrival) => arrival.url === url).map(({ user }) => user);
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = request.url!;
    const path = url.split('?')[0]!;
    if (path === '/page.js')
      return void response.setHeader('content-type', 'text/javascript').end(bundle);
    if (PAGES[path]) return void response.setHeader('content-type', 'text/html').end(PAGES[path]);

    const body = await text(request).catch(() => '');
    const token = request.headers.authorization?.replace('Bearer ', '') ?? body;
    this.arrivals.push({ url, user: this.families.get(token)?.user });
    const answer = (): void => {
      const reply = this.replyTo(path, token);
      response.writeHead(reply ? 200 : 401).end(JSON.stringify(reply));
    };
    const hold = this.holds.get(url);
    this.holds.delete(url);
    // A cut connection would not do for `drop`: browsers send the request again by themselves.
    if (hold) hold({ release: answer, drop: () => response.writeHead(503).end() });
    else answer();
  }

  private replyTo(path: string, token: string): object | undefined {
    if (path === '/login') return this.issue({ user: token, refresh: '' });
    const family = this.families.get(token);
    if (!family) return undefined;
    if (path === '/logout') {
      this.logouts++;
      family.revoked = true;
      return {};
    }
    if (path !== '/refresh')
      return family.access === token && !family.revoked ? { name: family.user } : undefined;
    if (family.refresh !== token) {
      this.reuses++;
      family.revoked = true;
    }
    if (family.revoked) return undefined;
    this.refreshes++;
    return this.issue(family);
  }

  private issue(family: Family): object {
    const [accessToken, refreshToken] = [randomUUID(), randomUUID()];
    Object.assign(family, { access: accessToken, refresh: refreshToken });
    this.families.set(accessToken, family).set(refreshToken, family);
    return { accessToken, refreshToken, expiresIn: this.expiresIn };
  }
}
