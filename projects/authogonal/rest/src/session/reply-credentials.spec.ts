import {
  createChallengeAnswer,
  createTokenCredentials,
  memoryStorage,
  newAccessManagerBuilder,
} from 'authogonal/core';
import { restBackend } from '../rest-backend';
import { ADA, ENDPOINTS, json, plain, useServer } from '../server.fixture';
import { createReplyCredentials } from './reply-credentials';

describe("a session from the app's own call", () => {
  const server = useServer();
  const BEARER = { Authorization: 'Bearer own-1' };
  const likeHttpHeaders = { keys: () => ['Authorization'], get: () => 'Bearer own-1' };

  const replies: [string, Parameters<typeof createReplyCredentials>][] = [
    ['a parsed body', [{ user: { token: 'own-1' } }]],
    ['text', ['{"token":"own-1"}']],
    ['Headers', [null, { headers: new Headers(BEARER) }]],
    ['HttpHeaders', [{}, { headers: likeHttpHeaders }]],
    ['plain headers', [undefined, { headers: BEARER }]],
  ];
  for (const [title, reply] of replies) {
    it(`starts from ${title}, with no login endpoint`, async () => {
      const { manager, state } = server.open({ user: '/me' });
      expect(await manager.manualLogin(createReplyCredentials(...reply))).toBeTrue();
      expect(server.header('/me', 'authorization')).toBe('Bearer own-1');
      expect(state().user).toEqual(ADA);
    });
  }

  it('is read by the same fields, renews and is revoked', async () => {
    server.routes['/refresh'] = json({ token: 'access-2', stub: 'refresh-2' });
    const { manager } = server.open({ ...ENDPOINTS, fields: { refreshToken: 'stub' } });
    await manager.manualLogin(createReplyCredentials({ token: 'own-1', stub: 'own-2' }));
    await manager.onAccessExpired();
    await manager.logout();
    expect(server.last('/refresh').body).toBe('{"refreshToken":"own-2"}');
    expect(server.last('/logout').body).toBe('{"refreshToken":"refresh-2"}');
  });

  it('takes the cookie that the call has set', async () => {
    const { manager, state } = server.open({ cookie: 'session', user: '/me' });
    expect(await manager.manualLogin(createReplyCredentials(null))).toBeTrue();
    expect(state().user).toEqual(ADA);
  });

  it('asks for a second factor where the reply does', async () => {
    server.routes['/otp'] = json({ token: 'own-1', refresh: 'own-2' });
    const challenge = { url: '/otp', when: ({ body }: { body: object }) => 'mfa' in body };
    const { manager } = server.open({ ...ENDPOINTS, challenge });
    expect(await manager.manualLogin(createReplyCredentials({ mfa: true }))).toBeFalse();
    expect(await manager.manualLogin(createChallengeAnswer('123456'))).toBeTrue();
  });

  it('keeps its tokens through an outage while the user loads', async () => {
    server.routes['/me'] = plain(null, 503);
    const first = server.open({ user: '/me' });
    await first.manager.manualLogin(createReplyCredentials({ token: 'own-1' }));
    expect(first.state().status).toBe('unavailable');
    server.routes['/me'] = json(ADA);
    expect(await server.open({ user: '/me' }).manager.silentLogin()).toBeTrue();
  });

  const failures: [unknown, string, string][] = [
    [{ success: false, message: 'That link is used up.' }, 'invalid-credentials', 'used up'],
    [{ id: 1 }, 'invalid-reply', 'not possible'],
    ['<html>', 'invalid-reply', 'not possible'],
    [{ token: 'a\nb' }, 'invalid-reply', 'not possible'],
  ];
  for (const [body, code, words] of failures) {
    it(`leaves the session as it was on ${JSON.stringify(body)}`, async () => {
      spyOn(console, 'warn');
      const { manager, state } = await server.signedIn();
      expect(await manager.manualLogin(createReplyCredentials(body))).toBeFalse();
      expect(state().error?.code).toBe(code as never);
      expect(state().error?.message).toContain(words);
      expect(await manager.getAccessToken()).toBe('access-1');
    });
  }

  it('renews with its access token where the back end does', async () => {
    const { manager } = server.open({ ...ENDPOINTS, renewWith: 'accessToken' });
    await manager.manualLogin(createTokenCredentials({ accessToken: 'own-1' }));
    expect(await manager.onAccessExpired()).toBeTrue();
    expect(server.header('/refresh', 'authorization')).toBe('Bearer own-1');
  });

  it("does so for a custom authenticator's session too", async () => {
    const manager = newAccessManagerBuilder()
      .setBackend(restBackend({ ...ENDPOINTS, renewWith: 'accessToken' }))
      .setStorage(memoryStorage())
      .setName(crypto.randomUUID())
      .setAuthenticator('link' as never, { authenticate: () => ({ accessToken: 'own-1' }) })
      .build();
    await manager.manualLogin({ credentialType: 'link', credentials: {} } as never);
    expect(await manager.onAccessExpired()).toBeTrue();
    expect(server.header('/refresh', 'authorization')).toBe('Bearer own-1');
    manager.dispose();
  });

  for (const user of [undefined, { read: () => 'read twice' }]) {
    it(`keeps a given user over a reload, ${user ? 'with' : 'without'} user.read`, async () => {
      const options = { login: '/login', user };
      const credentials = createTokenCredentials({ accessToken: 'own-1' }, { user: ADA });
      await server.open(options).manager.manualLogin(credentials);
      const app = server.open(options);
      await app.manager.silentLogin();
      expect(app.state().user).toEqual(ADA);
    });
  }
});
