import {
  type AccessManager,
  type AuthBackend,
  createAuthorizedFetch,
  newAccessManagerBuilder,
  type UserCredentials,
} from 'authogonal/core';
import type { OidcBackendOptions } from './config';
import { API, FakeProvider, ISSUER } from './fake-provider.fixture';
import { createOidcCredentials } from './login/credentials';
import { oidcBackendOn } from './oidc-backend';
import type { Page } from './page';

export const APP = 'https://app.example.test';
export const HOUR = 3_600_000;

/** One tab whose address can change without unloading the specs. Each `load` is a new page. */
export class FakeBrowser {
  readonly provider = new FakeProvider();
  /** Give it a map before the first load, and the session is kept there instead of in IndexedDB. */
  records: Map<string, string> | undefined;
  /** The tab's sessionStorage. */
  readonly stored = new Map<string, string>();
  /** Called at each load, for each OpenID Connect back end. */
  configs: () => Partial<OidcBackendOptions<unknown>>[] = () => [{}];
  otherBackends: AuthBackend<unknown>[] = [];
  baseHref: string | undefined;
  url = new URL(APP);
  readonly warn = spyOn(console, 'warn');
  /** Where this page has sent the browser. */
  leftFor: string | undefined;
  events: unknown[] = [];
  manager!: AccessManager<unknown>;

  readonly #name = `oidc-${crypto.randomUUID()}`;
  readonly #target = new EventTarget();
  #onLeave: ((url: string) => void) | undefined;

  readonly page = {
    isSecureContext: true,
    navigator: { onLine: true },
    document: { querySelector: () => this.baseHref && { href: this.baseHref } },
    history: { replaceState: (_: unknown, __: string, url: string) => (this.url.href = url) },
    location: Object.assign(this.url, {
      assign: (url: string) => this.#leave(url),
      replace: (url: string) => this.#leave(url),
    }),
    addEventListener: this.#target.addEventListener.bind(this.#target),
    removeEventListener: this.#target.removeEventListener.bind(this.#target),
    sessionStorage: {
      getItem: (key: string) => this.stored.get(key) ?? null,
      setItem: (key: string, value: string) => void this.stored.set(key, value),
      removeItem: (key: string) => void this.stored.delete(key),
    },
  };

  get state() {
    return this.manager.getState();
  }

  #leave(url: string) {
    this.leftFor = url;
    this.#onLeave?.(url);
  }

  /** Resolves with the next URL that a page sends the browser to. */
  leaving() {
    return new Promise<string>((resolve) => (this.#onLeave = resolve));
  }

  /** The next page has arrived, so this one goes. */
  hide() {
    this.#target.dispatchEvent(new PageTransitionEvent('pagehide'));
  }

  load(url = this.url.href) {
    this.manager?.dispose();
    this.hide();
    this.url.href = new URL(url, APP).href;
    this.leftFor = undefined;
    const builder = newAccessManagerBuilder().setName(this.#name);
    const { records } = this;
    if (records)
      builder.setStorage({
        read: (name) => records.get(name),
        write: (name, record) => records.set(name, record),
      });
    for (const config of this.configs()) {
      builder.setBackend(
        oidcBackendOn(this.page as unknown as Page, { issuer: ISSUER, clientId: 'spa', ...config }),
      );
    }
    for (const backend of this.otherBackends) builder.setBackend(backend);
    this.manager = builder.build();
    this.manager.subscribe((event) => this.events.push(event));
    return this.manager.silentLogin();
  }

  /** Begins a login. Resolves with the provider's URL, or with nothing if the login fails first. */
  depart(credentials: UserCredentials = createOidcCredentials()) {
    return new Promise<string>((resolve) => {
      this.#onLeave = resolve;
      void this.manager.manualLogin(credentials).then(() => resolve(''));
    });
  }

  /** The whole trip. `changes` alters the provider's answer. */
  async logIn(credentials?: UserCredentials, changes?: Record<string, string | undefined>) {
    if (!this.manager) await this.load();
    return this.load(this.provider.approve(await this.depart(credentials), changes));
  }

  /** The person reads a sentence. A fault that only a developer can mend is named in the console. */
  expectLoginError(code: string, cause: RegExp) {
    const { error } = this.state;
    expect<unknown>(error?.code).toBe(code);
    expect(error?.message).toMatch(/^[A-Z][^"]*\.$/);
    const isForDevelopers = code === 'invalid-reply' || code === 'invalid-config';
    expect(isForDevelopers ? this.warn.calls.allArgs().join() : error?.message).toMatch(cause);
  }

  storedSession() {
    return JSON.parse(this.records!.get(this.#name)!).session;
  }

  show(persisted: boolean) {
    this.#target.dispatchEvent(new PageTransitionEvent('pageshow', { persisted }));
  }

  async callApi(init?: RequestInit) {
    return (
      await createAuthorizedFetch(this.manager, { apiUrls: [API] })(`${API}/projects?page=2`, init)
    ).status;
  }

  /** Also holds every spec to the rule that no code or token shows in an event. */
  async close() {
    this.manager?.dispose();
    // A revocation that waits for the page to go must meet this spec's provider, not the next one's.
    this.hide();
    await new Promise((resolve) => setTimeout(resolve));
    expect(JSON.stringify([this.events, this.warn.calls.allArgs()])).not.toMatch(/secret-|eyJ/);
  }
}
