import type { Tab } from '../../../projects/authogonal/core/src/manager/world.fixture';
import type { Person } from '../accounts';
import { SPREAD, STORAGE_WAIT } from '../allowances';
import type { History, Login, Logout, Session } from '../history';
import type { Check, Verdicts } from '../verdicts';

export const NOTHING_REVIVES: Check = { invariant: 'nothing revives after logout' };

export const LOGOUT_LASTS: Check = {
  invariant: 'nothing revives after logout, to the end',
  appliesTo: ({ logouts }) => logouts.length > 0,
};

export const ENDS_WITH_BROWSER: Check<Person> = {
  invariant: 'a login that was not remembered ends with the browser',
  excuses: {
    // So says the manual, for re-authentication and for a change of tenant.
    'it continued a remembered session of the same user': (person, history) => {
      const { schedule, site, logins, logouts } = history;
      if (!schedule.reauthenticates && !schedule.hasTenants) return false;
      const loggedInAt = site.accounts.loggedInAt(person.family);
      const times = logins
        .filter((one) => one.remember && one.user === person.name)
        .map(({ at }) => at);
      for (let family = 0; family < person.family; family++) {
        const isSameUser = history.world.server.families[family]!.user === person.name;
        if (isSameUser && isByOthers(history, family)) times.push(site.accounts.loggedInAt(family));
      }
      return times.some(
        (from) => !logouts.some(({ at, session }) => session && from < at && at < loggedInAt),
      );
    },
    // `login()` takes up whoever is in the cookie.
    "a late reply put it in place of the app's remembered login": (person, history) =>
      history.logins.some(
        (login) =>
          login.takesUp &&
          isWantedAfterRestart(history, login) &&
          history
            .during(login.takesUp.at, history.endOf(login))
            .cookieChanges.some(
              ({ value }) => history.familyOf(value?.accessToken) === person.family,
            ),
      ),
  },
};

/** A session comes on screen. */
export function checkArrival(
  history: History,
  verdicts: Verdicts,
  tab: Tab,
  session: Session,
  person: Person,
) {
  if (history.logouts.length) {
    const heardUntil = history.oldestNewsIn(tab) - SPREAD;
    const isRevived = history.logouts.some((one) => one.at < heardUntil && ends(one, session));
    verdicts.expect(NOTHING_REVIVES, !isRevived);
  }
  checkWasRemembered(history, verdicts, session, person);
}

/** For when all is calm. */
export function checkLogoutsLast(history: History, verdicts: Verdicts, tab: Tab): void {
  const session = history.sessionIn(tab)!;
  for (const logout of history.logouts) {
    const isLastWord = history.logins.every(
      (login) => logout.at > beginningOf(history, login) + STORAGE_WAIT,
    );
    const isRevived = !!session && (isLastWord || ends(logout, session));
    verdicts.expect(LOGOUT_LASTS, !isRevived);
  }
}

/** A logout ends what its tab shows, and every session but one begun at the same moment elsewhere. */
function ends(logout: Logout, session: Session): boolean {
  return logout.session === session || session.begunAt < logout.at - SPREAD;
}

/** A login begins once it has read the storage, which a freeze puts off. */
function beginningOf(history: History, login: Login): number {
  const freeze = history.freezes.get(login.tab);
  const wasFrozen = freeze && login.at <= freeze.from && freeze.from < history.endOf(login);
  return wasFrozen ? freeze.to : login.at;
}

/** A login from before the last restart is back only if the person has asked for that. */
function checkWasRemembered(
  history: History,
  verdicts: Verdicts,
  session: Session,
  person: Person,
): void {
  const { family } = person;
  const restartedAt = history.restarts.at(-1) ?? -Infinity;
  const isFromBefore = history.site.accounts.loggedInAt(family) < restartedAt;
  // Nobody was asked whether to remember a login that did not go through `login()`.
  if (!isFromBefore || isByOthers(history, family)) return;
  // The person chose for the session. An update or a late reply may since have given it their other tokens.
  const isWanted = [family, session.person.family].some(
    (chosen) =>
      isByOthers(history, chosen) ||
      history.logins.some(
        (login) => history.familyMadeBy(login) === chosen && isWantedAfterRestart(history, login),
      ),
  );
  verdicts.judge(ENDS_WITH_BROWSER, isWanted, person);
}

function isWantedAfterRestart({ restarts }: History, login: Login): boolean {
  return login.remember || login.at >= restarts.at(-1)!;
}

function isByOthers(history: History, family: number): boolean {
  const isAdopted = history.schedule.adopts && !history.site.cookie && family === 0;
  const first = history.site.jar.changes.find(
    ({ value }) => history.familyOf(value?.accessToken) === family,
  );
  return isAdopted || (!!first?.isByApp && !first.isTold);
}
