import { type BrowserContext, expect, test } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from './launch';
import { type Site, startSite } from './site';
import { PASSWORD, Visitor } from './visitor';

/** In seconds. Long enough for a login on a busy machine, and short enough to wait for. */
export const SHORT_LIFETIME = 5;
const USUAL_LIFETIME = 3600;

/** What differs between the servers. Each knows ada and bob, and names its caller at /api/notes/. */
export interface Subject {
  /** The heading in docs/recipes.md. */
  readonly recipe: string;
  launch(appOrigin: string): Promise<Server>;
  readonly byEmail?: boolean;
  /** Whether a refresh token outlives the access token. */
  readonly renews?: boolean;
  /** Set where the server keeps no list of sessions, so that a logout cannot reach a copy of one. */
  readonly cannotRevoke?: boolean;
  /** What the form gets for a wrong password. */
  readonly refusal: Record<string, unknown>;
  readonly signUp: {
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

/** What a test can do with the running server. */
export interface Lab {
  control: Server['control'];
  /** Opens a tab in a browser profile of its own, or in the given one. */
  visit(profile?: BrowserContext): Promise<Visitor>;
  signedIn(profile?: BrowserContext): Promise<Visitor>;
  newProfile(): Promise<BrowserContext>;
  /** Opens another profile with a copy of this one's cookies and storage. */
  copyOf(visitor: Visitor): Promise<Visitor>;
}

/** Runs the shared list of steps against one server. */
export function describeServer(subject: Subject): void {
  test.describe(subject.recipe, () => {
    test.describe.configure({ mode: 'default' });
    const lab = useLab(subject);
    signingIn(subject, lab);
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
    expect(await visitor.logIn('bob')).toBe(true);
    await visitor.expectUser('bob');
    await visitor.reload();
    await visitor.expectUser('bob');
    expect(await visitor.logIn('ada', 'wrong-horse')).toBe(false);
    expect(await visitor.whoAmI()).not.toBe('ada');
  });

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

function sessionEnds({ renews, cannotRevoke }: Subject, lab: Lab): void {
  const { control, visit, signedIn, newProfile, copyOf } = lab;

  test(`expiry ${renews ? 'is renewed' : 'ends the session'}, with the page open and closed`, async () => {
    const [open, closed] = [await visit(), await visit()];
    await control('lifetime', { seconds: SHORT_LIFETIME });
    expect(await Promise.all([open.logIn('ada'), closed.logIn('bob')])).toEqual([true, true]);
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
      expect(await open.whoAmI()).toBeNull();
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
    // Asked past the library, so this fails while the browser has a cookie that works.
    const bare = () => ada.page.evaluate(async () => (await fetch('/api/notes/')).ok);
    await expect.poll(bare).toBe(false);

    await copy.renew();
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

function useLab({ recipe, launch, byEmail }: Subject): Lab {
  const userIdOf = (name: string) => (byEmail ? `${name}@example.com` : name);
  const profiles: BrowserContext[] = [];
  let site: Site;
  let newProfile: (options?: object) => Promise<BrowserContext>;

  test.beforeAll(async ({ browser }) => {
    site = await startSite(recipe, launch);
    newProfile = async (options) => {
      const profile = await browser.newContext(options);
      profiles.push(profile);
      return profile;
    };
  });
  test.beforeEach(() => lab.control('lifetime', { seconds: USUAL_LIFETIME }));
  test.afterEach(() => Promise.all(profiles.splice(0).map((profile) => profile.close())));
  test.afterAll(() => site?.close());

  const lab: Lab = {
    control: (name, args) => site.server.control(name, args),
    newProfile: () => newProfile(),
    visit: async (profile) => Visitor.open(profile ?? (await newProfile()), site.origin, userIdOf),
    async signedIn(profile) {
      const visitor = await lab.visit(profile);
      await visitor.logIn('ada');
      await visitor.expectUser('ada');
      return visitor;
    },
    async copyOf({ page }) {
      const storageState = await page.context().storageState({ indexedDB: true });
      return lab.visit(await newProfile({ storageState }));
    },
  };
  return lab;
}
