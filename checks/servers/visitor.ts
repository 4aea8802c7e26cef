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

  logIn(name: string, password = PASSWORD) {
    const login = [this.userIdOf(name), password] as const;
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
