import { HttpContext, HttpContextToken, HttpEventType, httpResource } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { restBackend } from 'authogonal/rest';
import { AccessManager, memoryStorage, skipAuth } from 'authogonal/signals';
import { firstValueFrom, toArray } from 'rxjs';
import { describeBoth, signedIn, startApp, turn, until, type User } from '../app.fixture';

const FIRST = 'Bearer access-1';
const SECOND = 'Bearer access-2';
const status = (code: number) => jasmine.objectContaining({ status: code });

describeBoth('The interceptor', () => {
  describe('sends the token', () => {
    it('synchronously, with no storage read or action', async () => {
      const storage = { ...memoryStorage() };
      const app = await signedIn({ storage });
      await turn();
      const spies = Object.keys(storage).map((method) => spyOn(storage, method as never));
      app.actions.length = 0;
      const reply = app.get('/api');
      expect(app.server.sent('/api')).toEqual([FIRST]);
      expect(app.server.requests.at(-1)?.transferCache).toBeFalse();
      expect(await reply).toBe('ada');
      expect([app.actions, spies.flatMap((spy) => spy.calls.all())]).toEqual([[], []]);
    });

    async function reached(urls: string[], apiUrls?: string[]) {
      const app = await signedIn({ apiUrls });
      await Promise.allSettled(urls.map((url) => app.get(url)));
      return urls.filter((url) => app.server.sent(url)[0]);
    }

    it("to the page's origin by default", async () => {
      const own = ['/api', 'relative', `${location.origin}/api`];
      expect(await reached([...own, '//other.test/api', 'https://other.test/'])).toEqual(own);
    });

    it('not to another origin that the <base> names', async () => {
      spyOnProperty(Node.prototype, 'baseURI').and.returnValue('https://cdn.test/');
      const own = `${location.origin}/api`;
      const app = startApp({ userService: { getUserDetails: () => ({ name: '', admin: true }) } });
      await app.login();
      await Promise.allSettled([app.get('/api'), app.get(own)]);
      expect([app.server.sent('/api'), app.server.sent(own)]).toEqual([[null], [FIRST]]);
    });

    it('to apiUrls only', async () => {
      const inside = ['https://api.test/v1', 'https://API.test:443/v1/a?b'];
      const outside = [
        '/api',
        'https://api.test/v10',
        'https://api.test/v1/../v2',
        'https://api.test.evil.test/v1',
        'https://api.test@evil.test/v1',
        'http://api.test/v1',
        'https://[',
      ];
      const apiUrls = ['https://api.test/v1', '/auth'];
      expect(await reached([...inside, ...outside], apiUrls)).toEqual(inside);
    });

    it('once start-up has ended', async () => {
      const first = await signedIn();
      const release = first.server.hold('/auth/me');
      const app = first.reload();
      const reply = app.get('/api');
      await until(() => app.server.sent('/auth/me').length === 2);
      expect(app.server.sent('/api')).toEqual([]);
      release();
      expect(await reply).toBe('ada');
    });
  });

  describe('sends no token', () => {
    it('when signed out', async () => {
      const app = startApp();
      await expectAsync(app.get('/api')).toBeRejectedWith(status(401));
      expect(app.server.requests.map(({ url }) => url)).toEqual(['/api']);
      expect(app.server.sent('/api')).toEqual([null]);
    });

    it('with JSONP, which can carry no header', async () => {
      const app = await signedIn();
      await Promise.allSettled([firstValueFrom(app.http.jsonp('/api', 'callback'))]);
      expect(app.server.sent('/api')).toEqual([null]);
    });

    it("over the caller's own header, whose 401 is the caller's", async () => {
      const app = await signedIn();
      const headers = { authorization: 'Basic mine' };
      await expectAsync(app.get('/api', { headers })).toBeRejectedWith(status(401));
      expect(app.server.sent('/api')).toEqual(['Basic mine']);
      expect(app.server.sent('/auth/refresh')).toEqual([]);
    });

    it('with skipAuth(), which does not wait and keeps the context it is given', async () => {
      const app = (await signedIn()).reload();
      const mine = new HttpContextToken(() => 0);
      const reply = app.get('/api', { context: skipAuth(new HttpContext().set(mine, 1)) });
      expect(app.server.sent('/api')).toEqual([null]);
      expect(app.server.requests.at(-1)?.context.get(mine)).toBe(1);
      await expectAsync(reply).toBeRejectedWith(status(401));
    });
  });

  describe('on a 401', () => {
    it('shares one renewal among 50 requests, and resends each body', async () => {
      const app = await signedIn();
      app.server.access.clear();
      const bodies = Array.from({ length: 50 }, (_, index) => ({ index }));
      const replies = bodies.map((body) => firstValueFrom(app.http.post('/api', body)));
      expect(new Set(await Promise.all(replies))).toEqual(new Set(['ada']));
      expect(app.server.sent('/auth/refresh')).toEqual([null]);
      expect(app.server.requests.slice(-50).map(({ body }) => body)).toEqual(bodies);
    });

    it('retries without a renewal if the token has changed', async () => {
      const app = await signedIn();
      const release = app.server.hold('/api');
      const reply = app.get('/api');
      app.server.access.clear();
      await TestBed.inject(AccessManager).onAccessExpired();
      release();
      await reply;
      expect(app.server.sent('/api')).toEqual([FIRST, SECOND]);
      expect(app.server.sent('/auth/refresh').length).toBe(1);
    });

    it('hands a second 401 to the caller, ends nothing and causes no storm', async () => {
      const app = await signedIn();
      app.server.routes['/broken'] = () => ({ status: 401 });
      for (let i = 0; i < 3; i++)
        await expectAsync(app.get('/broken')).toBeRejectedWith(status(401));
      expect(app.server.sent('/broken')).toEqual([FIRST, SECOND, SECOND, SECOND]);
      expect(app.auth.status()).toBe('authenticated');
    });

    for (const renewOn of [undefined, [401, 403]]) {
      it(`treats a 403 alike ${renewOn ? 'if listed' : 'not by default'}`, async () => {
        const app = await signedIn({ renewOn });
        app.server.routes['/api'] = () => ({ status: 403 });
        await expectAsync(app.get('/api')).toBeRejectedWith(status(403));
        expect(app.server.sent('/api')).toEqual(renewOn ? [FIRST, SECOND] : [FIRST]);
      });
    }

    it('from a file host that the API redirected to, ends nothing', async () => {
      const app = await signedIn({ tokenLoginService: undefined });
      app.server.routes['/file'] = () => ({ status: 401, url: 'https://files.test/report' });
      await expectAsync(app.get('/file')).toBeRejectedWith(status(401));
      expect([app.auth.status(), app.server.sent('/auth/me').length]).toEqual(['authenticated', 1]);
    });

    it('hands it to the caller when the session is over', async () => {
      const app = await signedIn();
      app.server.access.clear();
      app.server.refresh.clear();
      await expectAsync(app.get('/api')).toBeRejectedWith(status(401));
      expect(app.auth.error()?.code).toBe('session-expired');
    });

    it('fails as unavailable, still signed in, when the renewal meets an outage', async () => {
      const app = await signedIn();
      app.server.access.clear();
      app.server.routes['/auth/refresh'] = () => ({ status: 503 });
      const outage = jasmine.objectContaining({ name: 'AuthError', code: 'unavailable' });
      await expectAsync(app.get('/api')).toBeRejectedWith(outage);
      expect(app.auth.status()).toBe('authenticated');
    });

    it("never retries one user's request for the next", async () => {
      const app = await signedIn();
      const release = app.server.hold('/api');
      const outcome = app.get('/api').catch(({ code }) => code);
      app.server.access.clear();
      await app.login('bob');
      release();
      expect(await outcome).toBe('session-changed');
      expect(app.server.sent('/api')).toEqual([FIRST]);
    });

    it('retries each subscription to one Observable', async () => {
      const app = await signedIn();
      const request = app.http.get('/api');
      for (let i = 0; i < 2; i++) {
        app.server.access.clear();
        expect(await firstValueFrom(request)).toBe('ada');
      }
    });
  });

  it('cancels an unsubscribed request, and not the renewal that it began', async () => {
    const app = await signedIn();
    app.http.get('/aborted').subscribe().unsubscribe();
    app.server.access.clear();
    const release = app.server.hold('/auth/refresh');
    const dropped = app.http.get('/dropped').subscribe();
    await until(() => app.server.sent('/auth/refresh').length);
    const kept = app.get('/kept');
    dropped.unsubscribe();
    release();
    expect(await kept).toBe('ada');
    expect([app.server.aborted, app.server.sent('/dropped')]).toEqual([['/aborted'], [FIRST]]);
  });

  describe('with a cookie session', () => {
    const setXsrf = (value: string) => void (document.cookie = `XSRF-TOKEN=${value}; path=/`);
    afterEach(() => setXsrf('; max-age=0'));

    function cookieApp() {
      const fetch = async (url: string) => {
        setXsrf(`from-${url.slice(1)}`);
        return Response.json({ name: 'ada' });
      };
      const backend = restBackend<User>({
        cookie: 'session',
        refresh: '/refresh',
        user: '/me',
        fetch,
      });
      const none = { tokenLoginService: undefined, userService: undefined };
      return startApp({ ...none, backend });
    }

    it('retries with the XSRF value that the renewal set', async () => {
      const app = cookieApp();
      await until(app.auth.isAuthenticated);
      app.server.routes['/api'] = ({ headers }) => ({
        status: headers.get('X-XSRF-TOKEN') === 'from-refresh' ? 200 : 401,
      });
      await firstValueFrom(app.http.post('/api', {}));
      const values = app.server.requests.map(({ headers }) => headers.get('X-XSRF-TOKEN'));
      expect(values).toEqual(['from-me', 'from-refresh']);
    });

    it('sends credentials, unless the request omits them', async () => {
      const app = cookieApp();
      app.server.routes['/api'] = () => ({});
      await app.get('/api');
      await app.get('/api', { credentials: 'omit' });
      expect(app.server.requests.map(({ withCredentials }) => withCredentials)).toEqual([
        true,
        false,
      ]);
    });
  });

  describe('carries through a renewal', () => {
    it('an httpResource', async () => {
      (await signedIn()).server.access.clear();
      const resource = TestBed.runInInjectionContext(() => httpResource(() => '/api'));
      TestBed.tick();
      await until(() => !resource.isLoading());
      expect(resource.value()).toBe('ada');
    });

    it('an upload, whose progress starts again', async () => {
      const app = await signedIn();
      app.server.access.clear();
      const file = new FormData();
      const upload = app.http.post('/api', file, { reportProgress: true, observe: 'events' });
      const events = await firstValueFrom(upload.pipe(toArray()));
      const { Sent, UploadProgress, Response } = HttpEventType;
      const types = [Sent, UploadProgress, Sent, UploadProgress, Response];
      expect(events.map(({ type }) => type)).toEqual(types);
      expect(app.server.requests.at(-1)?.body).toBe(file);
    });

    it('a blob', async () => {
      const app = await signedIn();
      app.server.access.clear();
      const blob = await firstValueFrom(app.http.get('/api', { responseType: 'blob' }));
      expect(await blob.text()).toBe('ada');
    });
  });
});
