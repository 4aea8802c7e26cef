import { expect, test } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Lab, type Setup, SHORT_LIFETIME, useLab, USUAL_LIFETIME } from './lab';
import { PASSWORD } from './visitor';

/** What differs between the servers. */
export interface Subject extends Setup {
  /** Whether a refresh token outlives the access token. */
  readonly renews?: boolean;
  /** Set where the server keeps no list of sessions, so that a logout cannot reach a copy of one. */
  readonly cannotRevoke?: boolean;
  /** Whether `remember` sets a cookie of its own, which outlives the server's session. */
  readonly hasRememberCookie?: boolean;
  /** What the form gets for a wrong password. */
  readonly refusal: Record<string, unknown>;
  /** Absent where the server's guide has no sign-up. */
  readonly signUp?: {
    readonly url: string;
    fields(name: string): object;
    /** False where a login has to follow. */
    readonly signsIn: boolean;
    /** What the form gets for a name that is taken. */
    readonly taken: Record<string, unknown>;
  };
  /** Declares further tests for this server alone. */
  more?(lab: Lab): void;
}

/** Runs the shared list of steps against one server. */
export function describeServer(subject: Subject): void {
  test.describe(subject.recipe, () => {
    test.describe.configure({ mode: 'default' });
    const lab = useLab(subject);
    signingIn(subject, lab);
    tabsAndRestarts(subject, lab);
    sessionEnds(subject, lab);
    subject.more?.(lab);
  });
}

function signingIn({ refusal, signUp }: Subject, { visit, signedIn }: Lab): void {
  test('a first visit is anonymous, and a wrong password leaves it so', async () => {
    const guest = await visit();
    await guest.expectAnonymous();
    expect(await guest.logIn('ada', 'wrong-horse')).toBe(false);
    expect((await guest.state()).error).toEqual({ code: 'invalid-credentials', ...refusal });
    expect(await guest.whoAmI()).toBeNull();
  });

  test('a login sends the password once, serves GET and POST, and survives a reload', async () => {
    const ada = await visit();
    let sent = 0;
    ada.page.on('request', (request) => (sent += Number(!!request.postData()?.includes(PASSWORD))));
    expect(await ada.logIn('ada')).toBe(true);
    expect(sent).toBe(1);
    await ada.expectUser('ada');
    expect(await ada.whoAmI('POST')).toBe('ada');

    const { sessionId } = await ada.state();
    await ada.reload();
    await ada.expectUser('ada');
    expect((await ada.state()).sessionId).toBe(sessionId);
  });

  test('another user logs in over a session, but not with a wrong password', async () => {
    const visitor = await signedIn();
    const { user: ada } = await visitor.state();
    expect(await visitor.logIn('bob')).toBe(true);
    // As a late reply to a change of her profile would. Not every server's user has an `id`.
    const updating = visitor.page.evaluate(
      (user) => window.app.manager.updateSession({ user }),
      ada,
    );
    await expect(updating).rejects.toThrow(/another user/);
    await visitor.expectUser('bob');
    await visitor.reload();
    await visitor.expectUser('bob');
    expect(await visitor.logIn('ada', 'wrong-horse')).toBe(false);
    expect(await visitor.whoAmI()).not.toBe('ada');
  });

  if (!signUp) return;
  test('a guest signs up, and is told where a name is taken', async () => {
    const guest = await visit();
    const submit = (name: string) =>
      guest.page.evaluate((form) => window.app.signUp(...form), [
        signUp.url,
        signUp.fields(name),
        signUp.signsIn,
      ] as const);
    expect(await submit('ada')).toEqual(signUp.taken);
    expect(await submit('eve')).toBeUndefined();
    if (!signUp.signsIn) await guest.logIn('eve');
    await guest.expectUser('eve');
    await guest.reload();
    await guest.expectUser('eve');
  });
}

function tabsAndRestarts({ renews }: Subject, { visit, signedIn, restart }: Lab): void {
  test('two tabs share a login, a renewal and a logout', async () => {
    const first = await signedIn();
    const second = await visit(first.page.context());
    if (renews) await Promise.all([first.renew(), second.renew()]);
    await Promise.all([first.expectUser('ada'), second.expectUser('ada')]);

    await second.logOut();
    await first.expectAnonymous();
    expect(await first.logIn('bob')).toBe(true);
    await expect.poll(async () => (await second.state()).status).toBe('authenticated');
    await second.expectUser('bob');
    expect(await second.whoAmI('POST')).toBe('bob');
  });

  test('a restart of the browser keeps a remembered session, and ends any other', async () => {
    const visitor = await restart(await signedIn());
    await visitor.expectUser('ada');
    expect(await visitor.whoAmI('POST')).toBe('ada');
    expect(await visitor.logIn('bob', PASSWORD, { remember: false })).toBe(true);
    await visitor.reload();
    await visitor.expectUser('bob');

    const next = await restart(visitor);
    await next.expectAnonymous();
    // Many servers give their cookie an expiry whatever `remember` says, so it needs a logout.
    await expect.poll(() => next.hasWorkingCookie()).toBe(false);
    await (await visit(next.page.context())).expectAnonymous();
  });
}

function sessionEnds({ renews, cannotRevoke, hasRememberCookie }: Subject, lab: Lab): void {
  const { control, visit, signedIn, newProfile, copyOf } = lab;

  test(`expiry ${renews ? 'is renewed' : 'ends the session'}, with the page open and closed`, async () => {
    const [open, closed] = [await visit(), await visit()];
    await control('lifetime', { seconds: SHORT_LIFETIME });
    const choice = { remember: !hasRememberCookie };
    const logins = [open.logIn('ada', PASSWORD, choice), closed.logIn('bob', PASSWORD, choice)];
    expect(await Promise.all(logins)).toEqual([true, true]);
    const token = () => open.page.evaluate(() => window.app.manager.getAccessToken());
    const first = await token();
    await closed.page.close();
    await control('lifetime', { seconds: USUAL_LIFETIME });
    await sleep((SHORT_LIFETIME + 0.5) * 1000);

    const reopened = await visit(closed.page.context());
    if (renews) {
      await open.expectUser('ada');
      await reopened.expectUser('bob');
      expect(await token()).not.toBe(first);
    } else {
      expect(await open.whoAmI('POST')).toBeNull();
      await open.expectAnonymous('session-expired');
      expect((await reopened.state()).status).toBe('anonymous');
    }
  });

  test('a session that the server revokes ends, with the page open and at a reload', async () => {
    const [open, reloading] = [await signedIn(), await signedIn()];
    await control('revoke');
    await reloading.reload();
    // A signed access token works until it expires, so the news comes with the next renewal.
    if (renews) await Promise.all([open.renew(), reloading.renew()]);
    expect(await open.whoAmI()).toBeNull();
    await open.expectAnonymous('session-expired');
    expect((await reloading.state()).status).toBe('anonymous');
    expect(await open.logIn('ada')).toBe(true);
  });

  test(`logout ${cannotRevoke ? 'cannot revoke, as the recipe says' : 'really revokes'}`, async () => {
    const ada = await signedIn();
    const copy = await copyOf(ada);
    await copy.expectUser('ada');
    await ada.logOut();
    await ada.expectAnonymous();
    await expect.poll(() => ada.hasWorkingCookie()).toBe(false);

    if (renews || !cannotRevoke) await copy.renew();
    await (cannotRevoke ? copy.expectUser('ada') : copy.expectAnonymous('session-expired'));
    await ada.reload();
    await ada.expectAnonymous();
  });

  test('after an offline logout, only a right password signs in', async () => {
    const profile = await newProfile();
    const ada = await signedIn(profile);
    await profile.setOffline(true);
    await ada.logOut();
    await ada.page.close();
    await profile.setOffline(false);

    const next = await visit(profile);
    await next.expectAnonymous();
    expect(await next.logIn('bob', 'wrong-horse')).toBe(false);
    await next.expectAnonymous('invalid-credentials');
    expect(await next.logIn('bob')).toBe(true);
    await next.expectUser('bob');
  });
}
