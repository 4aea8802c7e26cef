import {
  HttpBackend,
  HttpClient,
  type HttpInterceptorFn,
  provideHttpClient,
  withInterceptors,
  withRequestsMadeViaParent,
} from '@angular/common/http';
import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { authogonalInterceptor } from 'authogonal/signals';
import { catchError, firstValueFrom, retry, Subject } from 'rxjs';
import { describeBoth, signedIn, startApp, until } from '../app.fixture';

const FIRST = 'Bearer access-1';

describeBoth('The interceptor', () => {
  describe("among the app's own interceptors", () => {
    const rewrite: HttpInterceptorFn = (request, next) =>
      next(request.url === '/data' ? request.clone({ url: 'https://api.test/data' }) : request);

    for (const interceptor of ['auto', 'manual'] as const) {
      const manual = interceptor === 'manual';
      const chain = (own: HttpInterceptorFn) => [
        provideHttpClient(withInterceptors(manual ? [own, authogonalInterceptor] : [own])),
      ];

      it(`sees a rewritten URL only if placed after: ${interceptor}`, async () => {
        const apiUrls = ['https://api.test', '/auth'];
        const app = await signedIn({ interceptor, apiUrls }, chain(rewrite));
        await Promise.allSettled([app.get('/data')]);
        expect(app.server.sent('https://api.test/data')).toEqual([manual ? FIRST : null]);
      });

      it(`hides a mended 401 only if placed after: ${interceptor}`, async () => {
        const seen = jasmine.createSpy().and.callFake((error) => Promise.reject(error));
        const watch: HttpInterceptorFn = (request, next) =>
          next(request).pipe(catchError((error) => seen(error) as Promise<never>));
        const app = await signedIn({ interceptor }, chain(watch));
        app.server.access.clear();
        expect(await app.get('/api')).toBe('ada');
        expect(seen).toHaveBeenCalledTimes(manual ? 0 : 1);
      });
    }

    it('is absent when manual and not listed', async () => {
      const app = startApp({ interceptor: 'manual' });
      await app.login();
      expect(app.server.sent('/auth/me')).toEqual([null]);
    });

    it('gives an outer retry() no token that has been logged out', async () => {
      const again = new Subject<void>();
      const retrying: HttpInterceptorFn = (request, next) =>
        next(request).pipe(retry({ count: request.url === '/api' ? 1 : 0, delay: () => again }));
      const providers = [provideHttpClient(withInterceptors([retrying, authogonalInterceptor]))];
      const app = await signedIn({ interceptor: 'manual' }, providers);
      app.server.routes['/api'] = () => ({ status: 500 });
      const reply = app.get('/api');
      await until(() => again.observed);
      await app.auth.logout();
      again.next();
      await expectAsync(reply).toBeRejectedWith(jasmine.objectContaining({ status: 500 }));
      expect(app.server.sent('/api')).toEqual([FIRST, null]);
    });
  });

  it('serves a child injector that lists it or goes through its parent, and no other', async () => {
    const { server } = await signedIn();
    const backend = { provide: HttpBackend, useValue: server };
    for (const providers of [
      [provideHttpClient(withRequestsMadeViaParent())],
      [provideHttpClient(withInterceptors([authogonalInterceptor])), backend],
      [provideHttpClient(), backend],
    ]) {
      const child = createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector));
      await Promise.allSettled([firstValueFrom(child.get(HttpClient).get('/api'))]);
    }
    expect(server.sent('/api')).toEqual([FIRST, FIRST, null]);
  });
});
