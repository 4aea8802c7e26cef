import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Puppet } from './puppet';
import { Referee } from './referee';
import { COOKIE_AGREES } from './rules/closing';
import { NO_OVERWRITE } from './rules/cookie';
import { ENDS_FOR_A_CAUSE } from './rules/ends';
import { REQUEST_SUCCEEDS, SIGNS_IN } from './rules/liveness';
import { SERVER_HEARS } from './rules/logouts';
import { SPENT_ONCE } from './rules/spending';
import { PLAIN, type Schedule } from './schedule';
import { setStage, setStorage } from './stage';
import type { AnyCheck } from './verdicts';

// Each breach is made by hand, with no core. Beside it stands the case that the same excuse is meant for.

const MINUTE = 60_000;
const DAY = 86_400_000;

function scene(given: Partial<Schedule> = {}) {
  const history = setStage({ ...PLAIN, ...given });
  const referee = new Referee(history);
  const { clock, server } = history.world;
  const open = () => new Puppet(history, referee);
  /** Lets what was begun run, for long enough that all tabs would have heard. */
  const after = (_begun?: unknown, ms = 5_000) => clock.advance(ms);

  return {
    history,
    server,
    network: history.network,
    open,
    after,
    async signedIn(user = 'ada') {
      const page = open();
      await after(page.logIn(user));
      return page;
    },
    leap: (ms: number) => history.leaps.push({ at: history.now, ms }),
    async calmDown() {
      await clock.advance(10 * MINUTE);
      referee.checkClosing([open().tab]);
    },
    verdictOn(check: AnyCheck) {
      const { violations, reached } = referee.verdicts;
      if (violations.some((violation) => violation.startsWith(check.invariant))) return 'broken';
      if (!reached.has(check)) return 'not reached';
      return reached.get(check)!.size ? 'excused' : 'holds';
    },
  };
}

describe('a session that expires', () => {
  test('is not excused by a leap of the clock before its login', async () => {
    const { leap, after, signedIn, open, verdictOn } = scene();
    await after(leap(2 * DAY));
    const page = await signedIn();
    open();
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'broken');
  });

  test('is not excused by a later leap while every page is signed in', async () => {
    const { leap, signedIn, verdictOn } = scene();
    const page = await signedIn();
    leap(2 * DAY);
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'broken');
  });

  test('is excused by a later leap that a starting page believes', async () => {
    const { leap, signedIn, open, verdictOn } = scene();
    const page = await signedIn();
    leap(2 * DAY);
    open();
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'excused');
  });

  test('has no cause in a 401 that a renewal has cured', async () => {
    const { server, after, signedIn, verdictOn } = scene();
    const page = await signedIn();
    server.forget('access');
    await after(page.loadUser());
    await after(page.renew());
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'broken');
  });

  test("has no cause in a refusal that the library's own logout call has brought about", async () => {
    const { after, signedIn, verdictOn } = scene();
    const page = await signedIn();
    await after(page.revoke());
    await after(page.renew());
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'broken');
  });

  test("has no cause in an earlier login's refusal", async () => {
    const { server, after, signedIn, verdictOn } = scene();
    const page = await signedIn();
    server.forget('refresh');
    await after(page.renew());
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'holds');

    await after(page.logIn('ada'));
    page.expire();
    assert.equal(verdictOn(ENDS_FOR_A_CAUSE), 'broken');
  });
});

describe('a logout that the server never hears of', () => {
  test('is not excused by the closing of a tab that once renewed', async () => {
    const { after, signedIn, open, calmDown, verdictOn } = scene();
    const page = await signedIn();
    const other = open();
    await after(other.renew({ tokens: page.tokens }));
    await after(page.logOut({ tellsServer: false }));
    other.close();
    await calmDown();
    assert.equal(verdictOn(SERVER_HEARS), 'broken');
  });

  for (const [when, wait, verdict] of [
    ['before a repeat is due', 1_000, 'excused'],
    ['long after a repeat was due', 5 * MINUTE, 'broken'],
  ] as const) {
    test(`is ${verdict} where its call fails, and its tab closes ${when}`, async () => {
      const { network, after, signedIn, calmDown, verdictOn } = scene();
      const page = await signedIn();
      network.next.set('logout', 'dropped');
      await after(page.logOut(), wait);
      page.close();
      await calmDown();
      assert.equal(verdictOn(SERVER_HEARS), verdict);
    });
  }

  test('is not excused by storage that once failed, or by a later login and logout', async () => {
    const { history, after, signedIn, calmDown, verdictOn } = scene({ storage: 'blocked' });
    const page = await signedIn();
    setStorage(history, 'working');
    await after(page.logOut({ tellsServer: false }));
    await after(page.logIn('bob'));
    await after(page.logOut());
    await calmDown();
    assert.equal(verdictOn(SERVER_HEARS), 'broken');
  });

  test('leaves a cookie that is not excused by an earlier login outside the app', async () => {
    const { history, after, signedIn, calmDown, verdictOn } = scene({ backend: 'session-cookie' });
    history.site.jar.set({ at: 0, value: history.site.accounts.logIn('bob'), isByApp: true });
    const page = await signedIn();
    await after(page.logOut({ tellsServer: false }));
    await calmDown();
    assert.equal(verdictOn(COOKIE_AGREES), 'broken');
  });
});

describe('a token that is spent twice after its page has closed', () => {
  async function spendTwice({ byRelay = true, logsOut = 'never' }) {
    const { after, signedIn, open, verdictOn } = scene();
    if (logsOut === 'earlier') await after((await signedIn('bob')).logOut());
    const page = await signedIn();
    void page.renew({ byRelay });
    if (logsOut === 'meanwhile') page.logOut({ tellsServer: false });
    await after(page.close());
    await after(open().renew({ byRelay, tokens: page.tokens }));
    return verdictOn(SPENT_ONCE);
  }

  test('is excused with no relay', async () => {
    assert.equal(await spendTwice({ byRelay: false }), 'excused');
  });

  test('is not excused with the relay by the logout of an earlier session', async () => {
    assert.equal(await spendTwice({ logsOut: 'earlier' }), 'broken');
  });

  test('is not excused with the relay by the logout of its own session', async () => {
    assert.equal(await spendTwice({ logsOut: 'meanwhile' }), 'broken');
  });
});

describe("a late reply over a later login's cookie", () => {
  /** The logout's reply is slow, and the next login does not wait for it. */
  async function overwrite(closes: 'before the login' | 'afterwards') {
    const { network, after, signedIn, open, verdictOn } = scene({ backend: 'session-cookie' });
    const page = await signedIn();
    network.next.set('logout', 'very-slow');
    await after(page.logOut(), 2_000);
    if (closes === 'before the login') page.close();
    await after(open().logIn('bob'), 2 * MINUTE);
    if (closes === 'afterwards') page.close();
    return verdictOn(NO_OVERWRITE);
  }

  test('is not excused by its tab having closed by the end of the run', async () => {
    assert.equal(await overwrite('afterwards'), 'broken');
  });

  test('is excused by its tab having closed before the login', async () => {
    assert.equal(await overwrite('before the login'), 'excused');
  });
});

describe('with a healthy server', () => {
  test('a login must succeed', async () => {
    const { after, signedIn, verdictOn } = scene();
    const page = await signedIn();
    assert.equal(verdictOn(SIGNS_IN), 'holds');
    await after(page.logIn('bob', { fails: true }));
    assert.equal(verdictOn(SIGNS_IN), 'broken');
  });

  test('a request must succeed', async () => {
    const { after, signedIn, verdictOn } = scene();
    const page = await signedIn();
    await after(page.request());
    assert.equal(verdictOn(REQUEST_SUCCEEDS), 'holds');
    await after(page.request({ fails: true }));
    assert.equal(verdictOn(REQUEST_SUCCEEDS), 'broken');
  });
});
