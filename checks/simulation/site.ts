import { PASSWORD } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import type { Settings, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import { VirtualRelay } from '../../projects/authogonal/core/src/relay/virtual-relay.fixture';
import type { AuthBackend } from '../../projects/authogonal/core/src/services/backend';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { Schedule } from './schedule';

/** The server's user. `login` counts logins, so that the referee sees whose tokens a tab is on. */
export interface Person {
  id: string;
  name: string;
  login: number;
  version?: number;
}

/** The app under test: its back end of the schedule's kind, its cookie, and its earlier auth code. */
export class Site {
  /** The HttpOnly cookie, which a reply sets as it arrives. */
  jar?: LifecycleTokens;
  /** What the earlier auth code left in storage. */
  legacy?: LifecycleTokens;
  adoptions = 0;
  readonly cookie: AuthBackend<Person>['cookie'];
  readonly relay?: VirtualRelay;

  constructor(
    private readonly world: World,
    private readonly schedule: Schedule,
  ) {
    this.cookie = ({ 'refresh-cookie': 'refresh', 'session-cookie': 'session' } as const)[
      schedule.backend as string
    ];
    const renews = schedule.backend === 'tokens' || this.cookie === 'refresh';
    world.server.lifetimes.access = renews ? schedule.accessLifetime : 86_400;
    if (schedule.relay && renews) {
      // The virtual relay carries a failure's status alone, which would make a firewall's page a no.
      const asDoubt = (error: { status?: number }) =>
        Promise.reject(error.status === 403 ? { status: 500 } : error);
      this.relay = new VirtualRelay(world.browser, (...renewal) =>
        this.renew(...renewal).catch(asDoubt),
      );
    }
    if (schedule.adopts && !this.cookie) this.legacy = world.server.login('ada', PASSWORD, true);
    if (this.cookie === 'session') world.cookie = () => this.jar?.accessToken;
  }

  settingsFor(tab: VirtualTab): Settings {
    const { instantStart, adopts, checksUser } = this.schedule;
    const backend = this.backendFor(tab);
    const read = () => (this.legacy && this.adoptions++, this.legacy);
    return {
      backends: [this.relay?.wrap(tab, backend) ?? backend],
      instantStart,
      checkUserEvery: checksUser ? 240 : undefined,
      adopt: adopts ? { read, clear: () => (this.legacy = undefined) } : undefined,
    };
  }

  /** A login call, by the back end or by the app itself. */
  logIn(tab: VirtualTab, user: string, password: string, remember: boolean) {
    const { world } = this;
    const handle = () => world.server.login(user, password, remember && !this.cookie);
    return world.send('login', tab, handle).then((tokens) => this.receive(tokens));
  }

  private backendFor(tab: VirtualTab): AuthBackend<Person> {
    const { world, cookie } = this;
    const tokenOf = ({ accessToken }: LifecycleTokens) =>
      (cookie === 'session' ? this.jar?.accessToken : accessToken) ?? '';
    const renews = this.schedule.backend === 'tokens' || cookie === 'refresh';
    return {
      cookie,
      authenticators: {
        password: {
          authenticate: ({ credentials: { userId, password, remember } }) =>
            this.logIn(tab, userId, password, !!remember),
        },
      },
      ...(renews && {
        refresh: ({ refreshToken = '' }) => this.renew('refresh', refreshToken, tab),
        rememberMe: ({ rememberMeToken = '' }) => this.renew('rememberMe', rememberMeToken, tab),
      }),
      loadUser: (tokens) => {
        const token = tokenOf(tokens);
        return world.send('user', tab, () => this.personOf(token), { token });
      },
      // The strictest kind of logout: it takes only an access token that is still good.
      revoke: async (tokens) => {
        const token = tokenOf(tokens);
        const handle = () => (
          world.server.user(token),
          world.server.logout({ accessToken: token })
        );
        await world.send('logout', tab, handle, { token });
        this.jar = undefined;
      },
    };
  }

  private renew(kind: 'refresh' | 'rememberMe', held: string, from: VirtualTab) {
    const { world } = this;
    const token = this.cookie ? (this.jar?.refreshToken ?? '') : held;
    const renewing = world.send(kind, from, () => world.server.renew(token), { token });
    return renewing.then((tokens) => this.receive(tokens));
  }

  private receive(tokens: LifecycleTokens): LifecycleTokens {
    if (!this.cookie) return tokens;
    this.jar = tokens;
    const accessToken = this.cookie === 'refresh' ? tokens.accessToken : '';
    return { accessToken, expiresIn: tokens.expiresIn };
  }

  private personOf(token: string): Person {
    const { server } = this.world;
    const { name } = server.user(token);
    return { id: name, name, login: server.families.indexOf(server.issued.get(token)!.family) };
  }
}
