import type { IdleTimeout } from '../../projects/authogonal/core/src/features/idle/idle-timeout';
import { PASSWORD } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import { API, type Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { Reauthentication } from '../../projects/authogonal/core/src/features/reauthentication/reauthentication';
import {
  createTokenCredentials,
  type UserCredentials,
} from '../../projects/authogonal/core/src/services/credentials';
import type { ApiResult } from './api';
import type { History, Login } from './history';
import type { Referee } from './referee';
import type { Step } from './schedule';

type StepOf<K> = Extract<Step, { do: K }>;

/** What the app's own code does in a tab when the person acts. */
export class App {
  readonly dialogs = new Map<Tab, Reauthentication>();
  readonly idleTimeouts = new Map<Tab, IdleTimeout>();
  private requests = 0;

  constructor(
    private readonly history: History,
    private readonly referee: Referee,
  ) {}

  /** Resolves with what the API did, or with nothing where the request failed. */
  request(tab: Tab, path = 'items', init?: RequestInit): Promise<ApiResult | undefined> {
    const { referee, history } = this;
    const url = `${API}/${this.requests++}/${path}`;
    const method = path === 'items' && this.requests % 2 ? 'GET' : 'POST';
    const mustSucceed = path === 'items' && !init?.signal;
    return referee
      .watchRequest(tab, url, mustSucceed, () => tab.fetch(url, { method, ...init }))
      .then((response) => response && history.api.results.get(response));
  }

  logIn(
    tab: Tab,
    { user, remember, wrongPassword, by }: Omit<StepOf<'login'>, 'tab' | 'do'>,
  ): void {
    const { site, schedule } = this.history;
    if (by === 'app') return void this.signUp(tab, user, remember);
    if (by === 'outside' && site.cookie) {
      const value = site.accounts.logIn(user);
      return void site.jar.set({ at: this.history.now, value, isByApp: true });
    }
    const credentialType =
      by === 'other-backend' && schedule.hasOtherBackend ? 'other' : 'password';
    const credentials = {
      userId: user,
      password: wrongPassword ? 'SECRET-wrong' : PASSWORD,
      remember,
    };
    this.callLogin(tab, { credentialType, credentials } as UserCredentials, {
      user,
      remember,
      hasRightPassword: !wrongPassword,
      isInDialog: !!this.dialogs.get(tab)?.request(),
    });
  }

  /** The app's own call, which may never come back, and then its tokens. */
  async signUp(tab: Tab, user: string, remember: boolean): Promise<void> {
    const result = await this.request(tab, `sign-up/${user}`);
    if (result?.tokens) this.logInWith(tab, result, remember);
  }

  logOut(tab: Tab): Promise<void> {
    return this.referee.watchLogout(tab, () => tab.manager.logout());
  }

  /** As the manual has it. A session cookie changes by itself, and other tokens go to `login()`. */
  async impersonate(tab: Tab, user: string): Promise<void> {
    const { history } = this;
    const person = history.personIn(tab);
    if (!person) return;
    const result = await this.request(tab, `impersonate/${user}`);
    if (history.site.cookie === 'session' && history.site.isInCookie(person))
      this.referee.track(tab, 'reloadUser', tab.manager.reloadUser());
    else if (result?.tokens) this.logInWith(tab, result, false);
  }

  async switchTenant(tab: Tab, { tenant, tells }: StepOf<'switchTenant'>): Promise<void> {
    const { history } = this;
    if (!history.schedule.hasTenants || !history.personIn(tab)) return;
    const result = await this.requestAsSelf(tab, `tenant/${tenant}`);
    if (!result?.user || tells === 'nothing') return;
    const isOfFirstBackend = !history.site.otherFamilies.has(result.user.family);
    if (tells === 'login' && isOfFirstBackend) return this.logInWith(tab, result, false);
    this.passOn(tab, { ...result, user: tells === 'user' ? result.user : undefined });
  }

  async changePassword(tab: Tab): Promise<void> {
    if (!this.history.personIn(tab)) return;
    const result = await this.requestAsSelf(tab, 'password');
    if (result?.user) this.passOn(tab, result);
  }

  /** The result of a call that went past Authogonal, and may come when someone else is signed in. */
  update(tab: Tab, { what, after }: StepOf<'update'>): void {
    const { site, world } = this.history;
    const person = this.history.personIn(tab);
    if (!person) return;
    const withTokens = what !== 'user' && !site.isInCookie(person);
    const user =
      what === 'tokens' && withTokens ? undefined : { ...person, version: this.requests++ };
    const tokens = withTokens
      ? site.accounts.issued(
          world.server.issue(world.server.families[person.family]!),
          person.tenant,
        )
      : undefined;
    // A late user of another tenant is a switch back by the app's own word, so apps with tenants do not wait.
    const delay = this.history.schedule.hasTenants ? 0 : after;
    tab.platform.setTimer(() => {
      // `family` is the referee's label of the tokens in use. A session cookie stays in use whatever is passed.
      const shown = this.history.personIn(tab);
      const keepsTokens =
        shown && (!tokens || (site.cookie === 'session' && site.isInCookie(shown)));
      const { family } = keepsTokens ? shown : person;
      this.passOn(tab, { user: user && { ...user, family }, tokens });
    }, delay);
  }

  cancelAsking(tab: Tab): void {
    const dialog = this.dialogs.get(tab);
    if (dialog?.request()) this.history.cancels.push({ at: this.history.now, tab });
    dialog?.cancel();
  }

  type(tab: Tab): void {
    this.referee.noteInput(tab);
    this.idleTimeouts.get(tab)?.staySignedIn();
  }

  /** With only an email, `updateSession({ user })` would rename. So the app drops a reply about someone else. */
  private async requestAsSelf(tab: Tab, path: string): Promise<ApiResult | undefined> {
    const asker = this.history.personIn(tab);
    const result = await this.request(tab, path);
    const wouldRename =
      this.history.schedule.userShape === 'email' && result?.user?.name !== asker?.name;
    return wouldRename ? undefined : result;
  }

  private passOn(tab: Tab, { user, tokens }: ApiResult): void {
    const { referee } = this;
    const { manager } = tab;
    if (user) this.history.usersPassedAt.push(this.history.now);
    if (tokens?.accessToken)
      return referee.watchUpdate(tab, tokens, () => manager.updateSession({ user, tokens }));
    referee.track(tab, 'update', user ? manager.updateSession({ user }) : manager.reloadUser());
  }

  private logInWith(tab: Tab, { tokens, user }: ApiResult, remember: boolean): void {
    const { site } = this.history;
    const change = site.jar.changes.findLast(
      ({ isByApp, exchange }) => isByApp && exchange?.call.tab === tab,
    );
    if (change) change.isTold = true;
    const token = site.cookie === 'session' ? site.jar.value?.accessToken : tokens!.accessToken;
    this.callLogin(tab, createTokenCredentials(tokens!, { remember }), {
      user: user!.name,
      remember,
      hasRightPassword: site.accounts.works(token) && this.history.familyOf(token) === user!.family,
      family: user!.family,
      takesUp: change,
    });
  }

  private callLogin(
    tab: Tab,
    credentials: UserCredentials,
    facts: Omit<Login, 'tab' | 'at' | 'longestAt'>,
  ): void {
    this.referee.watchLogin({ ...facts, tab }, () => tab.manager.manualLogin(credentials));
  }
}
