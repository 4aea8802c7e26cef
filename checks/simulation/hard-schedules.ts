import type { Schedule, Step } from './schedule';

const BOB_LOGS_IN: Extract<Step, { do: 'login' }> = {
  do: 'login',
  tab: 0,
  user: 'bob',
  remember: false,
  wrongPassword: false,
  by: 'backend',
};

/** Races that random runs seldom meet. Each is what it takes beside the plain schedule. */
export const HARD_SCHEDULES: Record<string, Partial<Schedule>> = {
  'a cookie login behind an upload in each tab': {
    backend: 'session-cookie',
    steps: [
      [{ do: 'uploadEverywhere' }, 200],
      [{ do: 'logout', tab: 0 }, 200],
      [BOB_LOGS_IN, 40_000],
    ],
  },
  "a logout's repeat that falls due before the next login's user has loaded": {
    steps: [
      [{ do: 'breakServer' }, 0],
      [{ do: 'logoutAndSignUp', tab: 0 }, 40_000],
    ],
  },
  'a renewal of a session cookie into another tenant, while the user endpoint hangs': {
    backend: 'renewed-session-cookie',
    hasTenants: true,
    steps: [
      [{ do: 'disturb', endpoint: 'user', transit: 'hung' }, 0],
      [{ do: 'renewIntoTenant', tab: 0, tenant: 'south' }, 1_000],
      [{ do: 'requestEverywhere' }, 0],
    ],
  },
  "a cookie login after a guest's start-up call has hung": {
    backend: 'session-cookie',
    steps: [
      [{ do: 'revokeAll' }, 0],
      [{ do: 'request', tab: 0 }, 1_000],
      [{ do: 'disturb', endpoint: 'user', transit: 'hung' }, 0],
      [{ do: 'reload', tab: 1 }, 20_000],
      [BOB_LOGS_IN, 40_000],
    ],
  },
  'an answer about another user with no id, which an update overtakes': {
    backend: 'session-cookie',
    userShape: 'email',
    steps: [
      [{ ...BOB_LOGS_IN, by: 'outside' }, 0],
      [{ do: 'disturb', endpoint: 'user', transit: 'slow' }, 0],
      [{ do: 'reloadUser', tab: 0 }, 100],
      [{ do: 'update', tab: 1, what: 'user', after: 0 }, 10_000],
    ],
  },
  'two updates, of which the earlier takes longer to check': {
    steps: [
      [BOB_LOGS_IN, 1_000],
      [{ do: 'disturb', endpoint: 'user', transit: 'slow' }, 0],
      [{ do: 'update', tab: 0, what: 'tokens', after: 0 }, 2_500],
      [{ do: 'changePassword', tab: 0 }, 10_000],
      [{ do: 'requestEverywhere' }, 0],
    ],
  },
  "a change of password while the check of an earlier update's tokens hangs": {
    hasTenants: true,
    steps: [
      [{ do: 'disturb', endpoint: 'refresh', transit: 'slow' }, 0],
      [{ do: 'update', tab: 0, what: 'tokens', after: 0 }, 0],
      [{ do: 'changePassword', tab: 0 }, 130],
      [{ do: 'disturb', endpoint: 'user', transit: 'hung' }, 1_000],
    ],
  },
  "a change of password while the question of whose an earlier update's tokens are hangs": {
    steps: [
      [BOB_LOGS_IN, 1_000],
      [{ do: 'disturb', endpoint: 'user', transit: 'hung' }, 0],
      [{ do: 'update', tab: 0, what: 'tokens', after: 0 }, 100],
      [{ do: 'changePassword', tab: 0 }, 200],
      [{ do: 'requestEverywhere' }, 20_000],
    ],
  },
  'a sign-up after a logout, with an upload open in each tab': {
    backend: 'session-cookie',
    steps: [
      [{ do: 'uploadEverywhere' }, 1_000],
      [{ do: 'logoutAndSignUp', tab: 0 }, 60_000],
    ],
  },
  'a cookie login behind a renewal that hangs': {
    backend: 'renewed-session-cookie',
    steps: [
      [{ do: 'disturb', endpoint: 'refresh', transit: 'hung' }, 0],
      [{ do: 'renew', tab: 1 }, 20_000],
      [BOB_LOGS_IN, 40_000],
    ],
  },
  "a cookie login behind another back end's renewal that hangs": {
    backend: 'session-cookie',
    hasOtherBackend: true,
    steps: [
      [{ ...BOB_LOGS_IN, user: 'ada', by: 'other-backend' }, 1_000],
      [{ do: 'disturb', endpoint: 'refresh', transit: 'hung' }, 0],
      [{ do: 'renew', tab: 1 }, 20_000],
      [BOB_LOGS_IN, 40_000],
    ],
  },
  "another back end's login whose tab closes before it has logged the cookie out": {
    backend: 'session-cookie',
    hasOtherBackend: true,
    steps: [
      [{ do: 'disturb', endpoint: 'logout', transit: 'dropped' }, 0],
      [{ ...BOB_LOGS_IN, by: 'other-backend' }, 400],
      [{ do: 'close', tab: 0 }, 0],
    ],
  },
  'an impersonation while a renewal hangs': {
    backend: 'renewed-session-cookie',
    steps: [
      [{ do: 'disturb', endpoint: 'refresh', transit: 'hung' }, 0],
      [{ do: 'renew', tab: 0 }, 20_000],
      [{ do: 'impersonate', tab: 0, user: 'bob' }, 5_000],
      [{ do: 'requestEverywhere' }, 0],
    ],
  },
  'a refused renewal of a session cookie that still works': {
    backend: 'renewed-session-cookie',
    accessLifetime: 3_600,
    steps: [
      [{ do: 'revokeRefresh' }, 0],
      [{ do: 'renew', tab: 0 }, 1_000],
    ],
  },
  'a frozen tab that gives up its dialog before it hears of a logout and a login': {
    reauthenticates: true,
    steps: [
      [{ do: 'revokeAll' }, 0],
      [{ do: 'request', tab: 0 }, 5_000],
      [{ do: 'freeze', tab: 0 }, 0],
      [{ do: 'online' }, 0],
      [{ do: 'sleep', ms: 3_600_000 }, 0],
      [{ do: 'logout', tab: 1 }, 1_000],
      [{ ...BOB_LOGS_IN, tab: 1 }, 1_000],
    ],
  },
  'a start-up that is refused while the same user logs in again': {
    reauthenticates: true,
    steps: [
      [{ do: 'revokeAll' }, 0],
      [{ do: 'open' }, 0],
      [{ ...BOB_LOGS_IN, user: 'ada' }, 1_000],
    ],
  },
  'a login behind a doubt that ends the session, with an upload open in each tab': {
    backend: 'renewed-session-cookie',
    steps: [
      [{ do: 'uploadEverywhere' }, 60],
      [{ ...BOB_LOGS_IN, by: 'outside' }, 0],
      [{ do: 'renew', tab: 0 }, 1_000],
      [{ ...BOB_LOGS_IN, user: 'ada', by: 'outside' }, 0],
      [BOB_LOGS_IN, 20_000],
    ],
  },
  "a cookie login that a leap of the clock lets past the relay's renewal": {
    backend: 'renewed-session-cookie',
    relay: true,
    steps: [
      [{ do: 'leaveWhileRenewing', tab: 1, by: 'close' }, 80],
      [{ do: 'clockJump', ms: 3_600_000 }, 0],
      [BOB_LOGS_IN, 1_000],
    ],
  },
  'a kept reply whose access token has died since': {
    relay: true,
    steps: [
      [{ do: 'leaveWhileRenewing', tab: 0, by: 'close' }, 5_000],
      [{ do: 'expireAccess' }, 5_000],
      [{ do: 'requestEverywhere' }, 0],
    ],
  },
  "a cookie login beside a guest's slow request": {
    backend: 'session-cookie',
    cookieKind: 'rolling',
    steps: [
      [{ do: 'logout', tab: 0 }, 1_000],
      [{ ...BOB_LOGS_IN, user: 'ada', by: 'outside' }, 0],
      [{ do: 'disturb', endpoint: 'api', transit: 'slow' }, 0],
      [{ do: 'request', tab: 0 }, 0],
      [BOB_LOGS_IN, 10_000],
    ],
  },
  'a login at the moment when a renewal changes the tenant': {
    hasTenants: true,
    steps: [
      [{ do: 'renewIntoTenant', tab: 1, tenant: 'south' }, 0],
      [BOB_LOGS_IN, 1_000],
    ],
  },
  "a logout while the relay's renewal fails": {
    relay: true,
    steps: [
      [{ do: 'open' }, 1_000],
      [{ do: 'expireAccess' }, 0],
      [{ do: 'disturb', endpoint: 'refresh', transit: '500' }, 0],
      [{ do: 'renew', tab: 0 }, 120],
      [{ do: 'logout', tab: 1 }, 0],
    ],
  },
  'a login while a new tab finds the old session idle': {
    idleTimeout: 60,
    steps: [
      [{ do: 'leaveWhileRenewing', tab: 1, by: 'reload' }, 0],
      [{ do: 'clockJump', ms: 3_600_000 }, 5],
      [BOB_LOGS_IN, 0],
    ],
  },
  'a logout with an expired token, while its login is still being stored': {
    steps: [
      [BOB_LOGS_IN, 110],
      [{ do: 'expireAccess' }, 0],
      [{ ...BOB_LOGS_IN, user: 'ada' }, 5],
      [{ do: 'logout', tab: 0 }, 0],
    ],
  },
};
