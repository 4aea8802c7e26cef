import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import { isSamePerson, type Person } from './accounts';
import { SERVER_WAIT, SPREAD } from './allowances';
import { cameToFrozenTab, isUnseen, mayLookRenamed } from './cookie-excuses';
import type { History } from './history';
import type { CookieChange } from './jar';
import type { Exchange } from './network';

/** The screen at one moment. */
interface Screen {
  readonly status: string;
  readonly sessionId: string | null;
  readonly person: Person | undefined;
}

interface Asked extends Screen {
  readonly at: number;
  /** The screen and the cookie when the request last left. */
  left?: Screen & { cookie: CookieChange | undefined; isExcused: boolean };
}

/** Judges API requests from the server's side. */
export class RequestRules {
  private readonly requests = new Map<string, Asked>();

  constructor(private readonly history: History) {}

  noteAsked(url: string, tab: Tab): void {
    this.requests.set(url, { ...this.screenOf(tab), at: this.history.now });
  }

  noteSent({ call: { request, tab } }: Exchange): void {
    const asked = request && this.requests.get(request.url);
    if (!asked) return;
    const screen = this.screenOf(tab as Tab);
    const cookie = request.headers.has('authorization')
      ? undefined
      : this.history.site.jar.changes.at(-1);
    const isGuest = !asked.person && screen.status === 'anonymous';
    const isExcused =
      !!cookie && (this.mayBeUnknown(cookie) || (isGuest && this.mayGuestCarry(tab as Tab, asked)));
    asked.left = { ...screen, cookie, isExcused };
  }

  checkHandled({ call: { request }, reply }: Exchange): void {
    const { history } = this;
    const asked = request && this.requests.get(request.url);
    const as = asked && history.api.results.get(reply as Response)?.as;
    if (!as || asked.left!.isExcused) return;

    // During start-up nobody is on screen yet, and the request is for whoever is when it leaves.
    const expected = asked.person ?? asked.left!.person;
    if (expected && mayLookRenamed(history)) return;
    if (expected) {
      const what = request.method === 'GET' ? 'read' : 'write';
      history.expect(
        isSamePerson(as, expected),
        `each ${what} is made as the user and tenant on screen`,
        request.url,
      );
    } else {
      history.expect(
        asked.left!.status !== 'anonymous',
        "no guest's request is made as a user",
        request.url,
      );
    }
  }

  /** A reply has reached the app. */
  checkDelivered(url: string, tab: Tab, response: Response): void {
    const { sessionId } = this.requests.get(url)!.left!;
    const screen = this.screenOf(tab);
    // While the status is `unavailable`, the session is hidden but goes on.
    if (!sessionId || screen.sessionId === sessionId || screen.status === 'unavailable') return;
    // The refusal that ended a session still goes to its caller.
    const isOwnRefusal = !response.ok && !screen.sessionId;
    this.history.expect(isOwnRefusal, 'no reply reaches another session', url);
  }

  private screenOf(tab: Tab): Screen {
    const { status, sessionId } = tab.manager.getState();
    return { status, sessionId, person: this.history.personIn(tab) };
  }

  private mayBeUnknown(change: CookieChange): boolean {
    const { history } = this;
    if (cameToFrozenTab(change)) return true;
    // A later reply may have put back a cookie that was never seen.
    const origin = history.site.jar.changes.find(
      ({ value }) => value?.accessToken === change.value?.accessToken,
    )!;
    if (!isUnseen(origin)) return false;
    // Once a tab shows whose the cookie is, the others have a moment to hear.
    const owner = history.site.accounts.ownerOf(change.value?.accessToken);
    return ![...history.sessions.values()].some(
      ({ person, begunAt }) =>
        owner?.family === person.family &&
        isSamePerson(person, owner) &&
        begunAt >= change.at &&
        begunAt < history.now - SPREAD,
    );
  }

  /** Only the server can clear the cookie, and a guest is not kept waiting for ever. */
  private mayGuestCarry(tab: Tab, asked: Asked): boolean {
    const { history } = this;
    const lastLogout = history.callsTo('logout').at(-1);
    const hasLogoutFailed = !!lastLogout && lastLogout.receivedAt === undefined;
    // It may have joined a wait for the user that had begun earlier.
    const joined = history
      .callsTo('user')
      .filter(
        ({ call, sentAt, deliveredAt }) =>
          call.tab === tab && deliveredAt === undefined && sentAt > asked.at - SERVER_WAIT,
      );
    const waitingSince = Math.min(asked.at, ...joined.map(({ sentAt }) => sentAt - SPREAD));
    const hasWaitedToLimit = history.now - waitingSince >= SERVER_WAIT;
    // An authenticator's own requests look like a guest's, so none may wait for that tab's login.
    const isLoggingIn = history.logins.some(
      (login) => login.tab === tab && login.endedAt === undefined,
    );
    // The server sets a login's cookie before any tab can show its user.
    const holder = history.site.accounts.ownerOf(history.site.jar.value?.accessToken);
    const isOfNextSession = history.logins.some(
      (login) => login.user === holder?.name && history.endOf(login) > history.now - SPREAD,
    );
    const isShownElsewhere = [...history.openedAt.keys()].some(
      (other) =>
        other.isOpen() &&
        !history.frozen.has(other) &&
        history.personIn(other)?.family === holder?.family,
    );
    return (
      hasLogoutFailed || hasWaitedToLimit || isLoggingIn || isOfNextSession || isShownElsewhere
    );
  }
}
