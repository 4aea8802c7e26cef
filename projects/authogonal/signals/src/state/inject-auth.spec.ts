import { TestBed } from '@angular/core/testing';
import { AccessManager, createTokenCredentials } from 'authogonal/signals';
import { describeBoth, signedIn, startApp, until } from '../app.fixture';
import { routedApp } from '../router/routed-app.fixture';

describeBoth('updateSession', () => {
  it('keeps the page and the session, and has guards asked again', async () => {
    const app = routedApp();
    await app.login();
    await app.go('/admin');
    const session = app.auth.sessionId();
    expect(await app.auth.updateSession({ user: { name: 'Ada L.', admin: true } })).toBeTrue();
    expect([app.auth.user()?.name, await app.url(), app.log]).toEqual([
      'Ada L.',
      '/admin',
      ['+admin'],
    ]);
    await app.auth.updateSession({ user: { name: 'Ada L.', admin: false } });
    expect([await app.url(), app.auth.sessionId()]).toEqual(['/', session]);
  });

  it('changes the token that requests carry, also through the AccessManager', async () => {
    const app = await signedIn();
    app.server.access.set('newer', 'ada');
    await TestBed.inject(AccessManager).updateSession({ tokens: { accessToken: 'newer' } });
    await app.get('/api');
    expect(app.server.sent('/api')).toEqual(['Bearer newer']);
  });

  it('rejects a malformed token, and resolves false when signed out', async () => {
    const { auth } = await signedIn();
    await expectAsync(
      auth.updateSession({ tokens: { accessToken: 'two\nlines' } }),
    ).toBeRejectedWith(jasmine.objectContaining({ name: 'AuthError' }));
    expect(await auth.getAccessToken()).toBe('access-1');
    await auth.logout();
    expect(await auth.updateSession({ user: { name: 'ada', admin: true } })).toBeFalse();
  });
});

describeBoth('A session', () => {
  it("begins with the tokens of the app's own call", async () => {
    const app = startApp();
    app.server.access.set('signed-up', 'bob');
    expect(await app.auth.login(createTokenCredentials({ accessToken: 'signed-up' }))).toBeTrue();
    expect([app.auth.user()?.name, await app.get('/api')]).toEqual(['bob', 'bob']);
  });

  it('is adopted from earlier code, once', async () => {
    let old: string | null = 'old-token';
    const adopt = { read: () => (old ? { accessToken: old } : null), clear: () => (old = null) };
    const first = startApp({ adopt });
    first.server.access.set('old-token', 'ada');
    await TestBed.inject(AccessManager).ready;
    expect<unknown>([first.auth.user()?.name, old]).toEqual(['ada', null]);
    expect(await first.reload().get('/api')).toBe('ada');
  });

  it('follows its user with checkUserEvery', async () => {
    const app = await signedIn({ checkUserEvery: 60 });
    app.server.admins.clear();
    const now = Date.now.bind(Date);
    spyOn(Date, 'now').and.callFake(() => now() + 61_000);
    dispatchEvent(new Event('focus'));
    await until(() => !app.auth.user()?.admin);
    expect(app.auth.status()).toBe('authenticated');
  });
});
