import { type BrowserContext, expect, type Page } from '@playwright/test';
import type {} from './page';

export const PASSWORD = 'correct-horse';

/** One tab of the app, as a person uses it. */
export class Visitor {
  constructor(
    readonly page: Page,
    private readonly userIdOf: (name: string) => string,
  ) {}

  static async open(context: BrowserContext, origin: string, userIdOf: (name: string) => string) {
    const visitor = new Visitor(await context.newPage(), userIdOf);
    await visitor.page.goto(origin);
    await visitor.page.evaluate(() => window.app.manager.ready);
    return visitor;
  }

  state() {
    return this.page.evaluate(() => window.app.manager.getState());
  }

  logIn(name: string, password = PASSWORD, { remember = true } = {}) {
    const login = [this.userIdOf(name), password, remember] as const;
    return this.page.evaluate((given) => window.app.logIn(...given), login);
  }

  logOut() {
    return this.page.evaluate(() => window.app.manager.logout());
  }

  /** Renews now, as the next expiry would. */
  renew() {
    return this.page.evaluate(() => window.app.manager.onAccessExpired());
  }

  whoAmI(method = 'GET', url = '/api/notes/') {
    return this.page.evaluate((call) => window.app.whoAmI(...call), [method, url] as const);
  }

  /** Asked past the library, so it tells what the browser's cookies alone can do. */
  hasWorkingCookie() {
    const init = { headers: { accept: 'application/json' } };
    return this.page.evaluate(async (given) => (await fetch('/api/notes/', given)).ok, init);
  }

  /** A list that grows by the status of each reply to a write. */
  watchWrites() {
    const statuses: number[] = [];
    this.page.on('response', (reply) => {
      if (reply.request().method() !== 'GET') statuses.push(reply.status());
    });
    return statuses;
  }

  async reload() {
    await this.page.reload();
    await this.page.evaluate(() => window.app.manager.ready);
  }

  /** The state and the API must agree on who it is. */
  async expectUser(name: string) {
    const { status, user, error } = await this.state();
    expect({ status, error }).toEqual({ status: 'authenticated', error: null });
    const { username, email } = user as { username?: string; email?: string };
    expect(username ?? email).toBe(this.userIdOf(name));
    expect(await this.whoAmI()).toBe(name);
  }

  async expectAnonymous(code?: string) {
    const error = code ? { code } : null;
    await expect.poll(() => this.state()).toMatchObject({ status: 'anonymous', user: null, error });
  }
}
