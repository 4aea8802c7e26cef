import { httpResource, ɵwithHttpTransferCache } from '@angular/common/http';
import {
  APP_BOOTSTRAP_LISTENER,
  ApplicationInitStatus,
  makeStateKey,
  type StateKey,
  TransferState,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideIdleTimeout } from 'authogonal/signals';
import { provideServerSession } from 'authogonal/ssr';
import { describeBoth, startApp, turn } from '../../../signals/src/app.fixture';
import { Server } from '../../../signals/src/server.fixture';
import { ADA, cookieApi } from '../server/render.fixture';
import { RENDERED, type Visitor } from '../transfer/rendered';

const BOB = { id: 'bob', name: 'Bob', admin: false };
const ENTRY = 'entry';

/** Angular's cache names a reply by a hash of its request. Here every such name means one entry. */
class OneEntryState extends TransferState {
  override get<T>(key: StateKey<T>, fallback: T): T {
    return super.get(/^[\da-f]+$/.test(key) ? makeStateKey<T>(ENTRY) : key, fallback);
  }
}

/** The page was rendered for `visitor`. The browser's cookie is `holder`'s. */
async function hydrate(
  visitor: Partial<Visitor> | undefined,
  holder: unknown,
  more: unknown[] = [],
) {
  const state = new OneEntryState();
  const replies = { [ENTRY]: { b: 'rendered', s: 200, rt: 'json' } };
  const usual = { backend: 'default', holder: '', hasSetCookies: false, replies };
  if (visitor) state.set(RENDERED, { ...usual, ...visitor });
  const api = cookieApi();
  api.reply = () => Response.json(holder);
  const server = new Server();
  server.routes['/api/a'] = () => ({ body: 'fetched' });
  const name = `spec-${crypto.randomUUID()}`;
  const providers = [
    provideServerSession(),
    ɵwithHttpTransferCache({}),
    { provide: TransferState, useValue: state },
    more,
  ];
  const app = startApp({ ...api.config, name, storage: undefined }, providers, server);
  await TestBed.inject(ApplicationInitStatus).donePromise;
  return { ...app, api, name, state };
}

const firstValueOfResource = () =>
  TestBed.runInInjectionContext(() => httpResource(() => '/api/a').value());

describeBoth('Hydration', () => {
  it('starts from the rendered user and data, and asks for neither', async () => {
    const app = await hydrate({ user: ADA }, ADA);
    expect([app.auth.user(), await app.get('/api/a')]).toEqual([ADA, 'rendered']);
    expect(await app.get('/api/a', { withCredentials: true })).toBe('rendered');
    expect(firstValueOfResource()).toBe('rendered');
    expect([app.api.calls, app.server.requests]).toEqual([[], []]);
  });

  it('asks the API for each later check of the user', async () => {
    const app = await hydrate({ user: ADA }, { ...ADA, admin: true });
    await app.auth.reloadUser();
    expect(app.auth.user()!.admin).toBeTrue();
  });

  it('asks the API for data once the app is stable', async () => {
    const app = await hydrate({ user: ADA }, ADA);
    for (const listener of TestBed.inject(APP_BOOTSTRAP_LISTENER)) listener(null!);
    await turn();
    expect(await app.get('/api/a')).toBe('fetched');
  });

  it('uses neither when the session has changed since the render', async () => {
    const app = await hydrate({ user: ADA, holder: 'earlier.1' }, BOB);
    expect([app.auth.user(), await app.get('/api/a')]).toEqual([BOB, 'fetched']);
    expect([firstValueOfResource(), app.state.isEmpty]).toEqual([undefined, true]);
  });

  it('drops the data when the session ends', async () => {
    const app = await hydrate({ user: ADA }, null);
    await app.auth.logout();
    expect([app.state.isEmpty, await app.get('/api/a')]).toEqual([true, 'fetched']);
  });

  it("uses a guest's data for a guest", async () => {
    const app = await hydrate({}, null);
    expect([app.auth.status(), await app.get('/api/a')]).toEqual(['anonymous', 'rendered']);
  });

  it('finds a session whose cookie the server did not get', async () => {
    const app = await hydrate({}, ADA);
    expect([app.auth.user(), await app.get('/api/a')]).toEqual([ADA, 'fetched']);
  });

  it('does not wait for start-up where the server could not tell', async () => {
    const app = await hydrate(undefined, ADA);
    expect([app.auth.status(), await app.get('/api/a')]).toEqual(['unknown', 'fetched']);
  });

  it('marks for the server how long the idle timeout has left', async () => {
    const writes = spyOnProperty(Document.prototype, 'cookie', 'set').and.callThrough();
    const app = await hydrate({ user: ADA }, ADA, [provideIdleTimeout({ timeoutSeconds: 900 })]);
    const marks = writes.calls.allArgs().filter(([text]) => /\.active=/.test(String(text)));
    expect(marks.flat()).toEqual([jasmine.stringMatching(`^${app.name}.*max-age=(89\\d|900)$`)]);
  });
});
