import { PASSWORD } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import { API, type Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { AuthBackend } from '../../projects/authogonal/core/src/services/backend';
import { createLoginCredentials } from '../../projects/authogonal/core/src/services/credentials';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import {
  type AuthenticationAction,
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  REFRESH_FAILED,
} from '../../projects/authogonal/core/src/state/events';
import { handleAuthAction, INITIAL_STATE } from '../../projects/authogonal/core/src/state/reducer';
import type { Person } from './accounts';
import type { History } from './history';
import type { Referee } from './referee';

type Event = AuthenticationAction<Person>;

/** A page with no library in it. A spec moves it by hand, to break an invariant in plain view of the referee. */
export class Puppet {
  readonly tab: Tab;
  tokens: LifecycleTokens = { accessToken: '' };
  private state: ReturnType<typeof handleAuthAction<Person>> = INITIAL_STATE;
  private listener?: (event: Event) => void;

  constructor(
    private readonly history: History,
    private readonly referee: Referee,
  ) {
    const manager = {
      getState: () => this.state,
      subscribe: (listener: (event: Event) => void) => (this.listener = listener),
    };
    this.tab = Object.assign(history.world.browser.openTab(), { manager }) as unknown as Tab;
    history.openedAt.set(this.tab, history.now);
    referee.watch(this.tab);
  }

  logIn(user: string, { fails = false } = {}): void {
    const facts = { tab: this.tab, user, remember: false, hasRightPassword: true };
    this.referee.watchLogin(facts, async () => {
      if (fails) return false;
      const credentials = createLoginCredentials({ userId: user, password: PASSWORD });
      const reply = await this.backend().authenticators!['password']!.authenticate(credentials);
      this.tokens = reply as LifecycleTokens;
      const person = (await this.loadUser())!;
      this.show({ type: LOGIN_SUCCEEDED, user: person, sessionId: `session ${person.family}` });
      return true;
    });
  }

  async loadUser(): Promise<Person | undefined> {
    return this.quietly(this.backend().loadUser!(this.tokens));
  }

  /** A relay's worker makes the call from a tab of its own, and the page does not get the reply. */
  async renew({ byRelay = false, tokens = this.tokens } = {}): Promise<void> {
    const from = byRelay ? this.history.world.browser.openTab() : this.tab;
    const renewed = await this.quietly<LifecycleTokens>(this.backend(from).refresh!(tokens));
    if (renewed && !byRelay) this.tokens = renewed;
  }

  request({ fails = false } = {}): void {
    const { world, network } = this.history;
    const request = new Request(`${API}/${network.sent.length}/items`);
    const token = world.cookie?.() ?? this.tokens.accessToken;
    void this.referee.watchRequest(this.tab, request.url, true, () =>
      fails
        ? Promise.reject(new Error('Failed'))
        : world.send('api', this.tab, () => new Response(), { token, request }),
    );
  }

  logOut({ tellsServer = true } = {}): void {
    void this.referee.watchLogout(this.tab, async () => {
      this.end({ type: LOGOUT_REQUESTED, reason: 'user' });
      if (tellsServer) await this.revoke();
    });
  }

  async revoke(): Promise<void> {
    const info = { credentialType: 'password', reason: 'user' } as const;
    await this.quietly(this.backend().revoke!(this.tokens, info));
  }

  expire(): void {
    this.end({ type: REFRESH_FAILED, error: { code: 'session-expired', message: '' } });
  }

  close(): void {
    this.tab.close();
    this.history.closedAt.set(this.tab, this.history.now);
  }

  private end(event: Event): void {
    this.referee.noteSessionEnd(this.tab);
    this.show(event);
  }

  private show(event: Event): void {
    this.state = handleAuthAction(this.state, event);
    this.listener?.(event);
  }

  private backend(from: VirtualTab = this.tab): AuthBackend<Person> {
    return this.history.site.settingsFor(from).backends![0] as AuthBackend<Person>;
  }

  private quietly<T>(call: unknown): Promise<T | undefined> {
    return (call as Promise<T>).catch(() => undefined);
  }
}
