// One library, signed in, in a browser profile and on a server of its own. Time is real.
import { setTimeout as sleep } from 'node:timers/promises';
import { startStrictServer } from './server.mjs';

const REQUEST_EVERY = 2000;
/** How long a library gets to recover, or to tell the server. Above each one's longest back-off. */
export const PATIENCE = 90_000;

/** Calls a method of the page's client. One that throws gives `undefined`. */
export function call(tab, method) {
  return tab.evaluate(async (name) => {
    const client = await window.client;
    try {
      const result = await client[name]();
      return result instanceof Response ? result.ok : result === true;
    } catch {
      return undefined;
    }
  }, method);
}

export async function becomesTrue(condition, deadline = Date.now() + PATIENCE) {
  while (!(await condition())) {
    if (Date.now() > deadline) return false;
    await sleep(500);
  }
  return true;
}

export class Trial {
  tabs = [];
  #working = false;
  #lastSuccess = 0;

  static async run(browser, folder, library, accident) {
    const { state, origin, close } = await startStrictServer(folder, library);
    const context = await browser.newContext();
    context.setDefaultTimeout(PATIENCE);
    const trial = Object.assign(new Trial(), { server: state, origin, context, library });
    try {
      await trial.#login();
      return await accident(trial);
    } finally {
      trial.stopWork();
      await context.close();
      close();
    }
  }

  async openTab() {
    const tab = await this.context.newPage();
    await tab.goto(this.origin);
    this.tabs.push(tab);
    return tab;
  }

  async #login() {
    const tab = await this.openTab();
    await tab.evaluate(() => void window.client.then((client) => client.login()));
    await this.expect('sign in', () => call(tab, 'isSignedIn').catch(() => false));
    await this.expect('reach the API', () => call(tab, 'callApi'));
  }

  /** A trial that did not get as far as its accident has no result. */
  async expect(what, condition, deadline) {
    if (!(await becomesTrue(condition, deadline)))
      throw new Error(`${this.library} did not ${what}.`);
  }

  /** From now on, all tabs call the API together, every two seconds. */
  async startWork() {
    this.#working = true;
    while (this.#working) {
      const sent = Date.now();
      // A reload takes the call with it.
      const calls = this.tabs.map((tab) => call(tab, 'callApi').catch(() => false));
      if ((await Promise.all(calls)).every(Boolean)) this.#lastSuccess = sent;
      await sleep(REQUEST_EVERY);
    }
  }

  stopWork() {
    this.#working = false;
  }

  /** Runs `action` when the server has spent the refresh token and has yet to reply. */
  async duringRenewal(action) {
    let done;
    this.server.beforeRenewalReply = (response) => (done ??= action(response));
    void this.startWork();
    await this.expect('renew', () => done !== undefined, this.server.firstExpiry + PATIENCE);
    await done;
  }

  /** Whether every tab gets through to the API after `time`, which is past the first token's end. */
  async worksAfter(time) {
    const over = () => this.#lastSuccess > time || this.server.revoked;
    return (await becomesTrue(over, time + PATIENCE)) && !this.server.revoked;
  }
}
