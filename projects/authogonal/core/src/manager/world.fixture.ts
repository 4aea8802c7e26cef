import { VirtualBrowser, type VirtualTab } from '../platform/virtual-browser.fixture';
import type { Services } from '../services/assemble-backends';
import { createLoginCredentials } from '../services/credentials';
import type { AuthenticationAction } from '../state/events';
import type { AccessManager } from './access-manager';
import { createAuthorizedFetch } from './authorized-fetch';
import { createEngine, type EngineSettings } from './engine';
import { toAccessManager } from './internals';
import { ModelServer, PASSWORD } from './model-server.fixture';

export const API = 'https://api.example.test/v1';

export type Endpoint = 'login' | 'refresh' | 'rememberMe' | 'user' | 'logout' | 'api';
export type Settings = Omit<EngineSettings<User>, 'createPlatform'>;

export interface User {
  name: string;
}

export interface Call {
  readonly endpoint: Endpoint;
  readonly tab: VirtualTab;
  readonly token?: string;
  readonly request?: Request;
  /** Lets the server handle the call. */
  readonly handle: () => unknown;
}

export interface Tab extends VirtualTab {
  readonly manager: AccessManager<User>;
  readonly events: AuthenticationAction<User>[];
  /** What the lifecycle has told the developer. */
  readonly advice: Set<string | undefined>;
  readonly fetch: typeof fetch;
  /** The events so far without their prefix, which it then forgets. */
  takeEvents(): string[];
  login(user?: string, remember?: boolean): Promise<boolean>;
}

/** Tabs with real managers in a virtual browser, and a model server behind a network that specs control. */
export class World {
  readonly browser: VirtualBrowser;
  readonly clock;
  readonly server: ModelServer;
  readonly calls: Call[] = [];
  /** Stands in for an endpoint. */
  readonly routes: Partial<Record<Endpoint, (call: Call) => unknown>> = {};
  /** The token in the session cookie, which goes with each API request. */
  cookie?: () => string | undefined;
  /** Time that passed for the server while the device slept. */
  private slept = 0;

  constructor(browser = new VirtualBrowser()) {
    this.browser = browser;
    this.clock = browser.clock;
    this.server = new ModelServer(() => this.clock.elapsed + this.slept);
  }

  sleep(ms: number): void {
    this.slept += ms;
    this.clock.jump(ms);
  }

  /** The endpoints called so far, which it then forgets. */
  takeCalls(): Endpoint[] {
    return this.calls.splice(0).map(({ endpoint }) => endpoint);
  }

  fail(endpoint: Endpoint, error: unknown): void {
    this.routes[endpoint] = () => Promise.reject(error);
  }

  mend(endpoint: Endpoint): void {
    this.routes[endpoint] = undefined;
  }

  /** The server handles the next call at once, but its reply waits for the returned function. */
  holdReply(endpoint: Endpoint): () => Promise<void> {
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    this.routes[endpoint] = ({ handle }) => {
      this.mend(endpoint);
      return new Promise((resolve) => resolve(handle())).finally(() => released);
    };
    return () => (release(), this.clock.advance());
  }

  services(tab: VirtualTab): Required<Omit<Services<User>, 'authenticators' | 'backends'>> {
    const { server } = this;
    return {
      passwordLoginService: {
        loginWithUserId: (user, password, remember) =>
          this.send('login', tab, () => server.login(user, password, remember)),
      },
      tokenLoginService: {
        loginWithRefreshToken: (token) =>
          this.send('refresh', tab, () => server.renew(token), { token }),
        loginWithRememberMeToken: (token) =>
          this.send('rememberMe', tab, () => server.renew(token), { token }),
      },
      userService: {
        getUserDetails: (token) => this.send('user', tab, () => server.user(token), { token }),
      },
      logoutService: {
        logout: (tokens) =>
          this.send('logout', tab, () => server.logout(tokens), { token: tokens.refreshToken }),
      },
    };
  }

  /** A tab whose manager has not been started. */
  newTab(settings: Settings | ((tab: VirtualTab) => Settings) = {}): Tab {
    const tab = this.browser.openTab();
    const chosen =
      typeof settings === 'function' ? settings(tab) : { ...this.services(tab), ...settings };
    const engine = createEngine({ ...chosen, createPlatform: () => tab.platform });
    const manager = toAccessManager<User, object>(engine);
    const advice = new Set<string | undefined>();
    Object.assign(engine.context(), { warn: (text?: string) => advice.add(text) });
    const events: AuthenticationAction<User>[] = [];
    manager.subscribe((event) => events.push(event));
    return Object.assign(tab, {
      manager,
      events,
      advice,
      fetch: this.fetchFor(manager, tab),
      takeEvents: () => events.splice(0).map(({ type }) => type.replace('[Auth API] ', '')),
      login: (userId = 'ada', remember = true) =>
        manager.manualLogin(createLoginCredentials({ userId, password: PASSWORD, remember })),
    });
  }

  /** A tab that has run its start-up for as long as that takes without the server being slow. */
  async openTab(settings?: Parameters<World['newTab']>[0], before?: Tab): Promise<Tab> {
    const tab = this.newTab(settings);
    tab.leftBehind = before?.leftBehind ?? '';
    let started = false;
    void tab.manager.silentLogin().then(() => (started = true));
    await this.clock.advance();
    for (let step = 0; step < 20 && !started; step++) await this.clock.advance(250);
    return tab;
  }

  /** A tab in which ada has logged in, with the calls and events so far forgotten. */
  async signedInTab(settings?: Parameters<World['newTab']>[0], remember = true): Promise<Tab> {
    const tab = await this.openTab(settings);
    let done = false;
    void tab.login('ada', remember).then(() => (done = true));
    await this.clock.advance();
    while (!done) await this.clock.advance(250);
    tab.takeEvents();
    this.takeCalls();
    return tab;
  }

  async reload(tab: Tab, settings?: Parameters<World['newTab']>[0]): Promise<Tab> {
    tab.close();
    return this.openTab(settings, tab);
  }

  send<T>(
    endpoint: Endpoint,
    tab: VirtualTab,
    handle: () => T,
    details?: Partial<Call>,
  ): Promise<T> {
    const call = { endpoint, tab, handle, ...details };
    this.calls.push(call);
    const reply = new Promise((resolve) => resolve((this.routes[endpoint] ?? handle)(call)));
    return reply.finally(() => new Promise<void>((resolve) => tab.run(resolve))) as Promise<T>;
  }

  private fetchFor(manager: AccessManager<User>, tab: VirtualTab): typeof fetch {
    const real = globalThis.fetch;
    globalThis.fetch = (input) => {
      const request = input as Request;
      const token = request.headers.get('authorization')?.replace('Bearer ', '') ?? this.cookie?.();
      const handle = (): Response => {
        try {
          return new Response(null, { headers: { user: this.server.user(token ?? '').name } });
        } catch {
          return new Response(null, { status: 401 });
        }
      };
      return this.send('api', tab, handle, { token, request });
    };
    try {
      return createAuthorizedFetch(manager, { apiUrls: [API] });
    } finally {
      globalThis.fetch = real;
    }
  }
}
