import { provideAuthDebug, skipAuth } from 'authogonal/signals';
import { describeBoth, signedIn } from '../app.fixture';

async function traced() {
  const lines: string[] = [];
  const app = await signedIn({}, [provideAuthDebug((line) => lines.push(line))]);
  return { ...app, text: () => lines.join('\n') };
}

describeBoth('provideAuthDebug', () => {
  it('says why no token was sent', async () => {
    const app = await traced();
    await Promise.allSettled([
      app.get('https://other.test/a'),
      app.get('/b', { context: skipAuth() }),
      app.get('/c', { headers: { Authorization: 'mine' } }),
    ]);
    await app.auth.logout();
    await Promise.allSettled([app.get('/d')]);
    for (const reason of [
      'https://other.test/a: no token, because it is outside apiUrls',
      '/b: no token, because it is marked with skipAuth()',
      '/c: no token, because the caller set its own header',
      'Signing out: logout() was called',
      '/d: no token, because nobody is signed in',
    ]) {
      expect(app.text()).toContain(reason);
    }
  });

  it('says why a session ended, with no secret', async () => {
    const app = await traced();
    app.server.access.clear();
    app.server.refresh.clear();
    const urls = ['/api?key=hidden', '/api#hidden', 'https://me:hidden@other.test/'];
    await Promise.allSettled(urls.map((url) => app.get(url)));
    expect(app.text()).toMatch(/refresh token was rejected \(status 401\)[^]*Signing out: every/);
    expect(app.text()).toContain('Refresh Failed: session-expired');
    expect(app.text()).not.toMatch(/hidden|correct-horse|access-\d|refresh-\d/);
  });

  it('says when there was nothing to renew with', async () => {
    const log = jasmine.createSpy();
    const app = await signedIn({ tokenLoginService: undefined }, [provideAuthDebug(log)]);
    app.server.access.clear();
    await Promise.allSettled([app.get('/api')]);
    expect(log).toHaveBeenCalledWith(jasmine.stringContaining('has no refresh token'));
  });

  it('writes to the console by default', async () => {
    const info = spyOn(console, 'info');
    await signedIn({}, [provideAuthDebug()]);
    expect(info).toHaveBeenCalledWith('[Authogonal] [Auth API] Login Succeeded');
  });

  it('fails no request when the logger throws', async () => {
    spyOn(console, 'error');
    const app = await signedIn({}, [
      provideAuthDebug(jasmine.createSpy().and.throwError('broken')),
    ]);
    expect(await app.get('/api')).toBe('ada');
  });
});
