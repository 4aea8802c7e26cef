import {
  type HttpErrorResponse,
  type HttpInterceptorFn,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { authogonalInterceptor, injectAuth } from 'authogonal/signals';
import { catchError, EMPTY, type Observable, retry, throwError } from 'rxjs';
import { describeBoth, startApp } from '../app.fixture';

const mapsErrors =
  (map: (error: HttpErrorResponse) => unknown): HttpInterceptorFn =>
  (request, next) =>
    next(request).pipe(catchError((error) => throwError(() => map(error))));

const logsOut =
  (then: (error: unknown) => Observable<never>): HttpInterceptorFn =>
  (request, next) => {
    const auth = injectAuth();
    return next(request).pipe(
      catchError((error: HttpErrorResponse) => {
        if (error.status === 401 && request.url === '/api') void auth.logout();
        return then(error);
      }),
    );
  };

describeBoth("The app's own interceptor", () => {
  let warn: jasmine.Spy;
  beforeEach(() => void (warn = spyOn(console, 'warn')));

  /** Calls the API twice with an access token that the server has dropped. */
  async function meet401(own: HttpInterceptorFn, place: 'after' | 'before' = 'after') {
    const chain = place === 'after' ? [own] : [own, authogonalInterceptor];
    const interceptor = place === 'after' ? 'auto' : 'manual';
    const app = startApp({ interceptor }, [provideHttpClient(withInterceptors(chain))]);
    app.server.givesIds = true;
    await app.login();
    app.server.access.clear();
    const [reply] = await Promise.allSettled([app.get('/api'), app.get('/api')]);
    return { app, reply: 'value' in reply ? reply.value : undefined };
  }

  for (const [shape, map] of Object.entries<Parameters<typeof mapsErrors>[0]>({
    '{ status }': ({ status }) => ({ status }),
    'an Error with a status': ({ status }) => Object.assign(new Error('failed'), { status }),
    'an object with headers and a URL of its own kind': ({ status }) => ({
      status,
      headers: 1,
      url: {},
    }),
  })) {
    it(`may map errors to ${shape}, and a 401 still renews`, async () => {
      expect((await meet401(mapsErrors(map))).reply).toBe('ada');
      expect(warn).not.toHaveBeenCalled();
    });
  }

  it('hands its own error to the caller where the retry is refused too', async () => {
    const { app } = await meet401(mapsErrors(({ status }) => ({ status, mine: true })));
    app.server.routes['/broken'] = () => ({ status: 401 });
    await expectAsync(app.get('/broken')).toBeRejectedWith({ status: 401, mine: true });
  });

  const misplaced: [string, HttpInterceptorFn, RegExp][] = [
    ['drops the status', mapsErrors(() => 'failed'), /has no status/],
    ['logs out on a 401', logsOut((error) => throwError(() => error)), /logs out/],
    ['logs out on a 401 and swallows it', logsOut(() => EMPTY), /logs out/],
    ['retries', (request, next) => next(request).pipe(retry(1)), /sends requests again/],
  ];
  for (const [habit, own, symptom] of misplaced) {
    it(`that ${habit} gets one warning, which names the fix`, async () => {
      await meet401(own);
      expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(symptom));
      expect(warn).toHaveBeenCalledWith(jasmine.stringContaining("interceptor: 'manual'"));
    });

    it(`that ${habit} does no harm with that fix`, async () => {
      const { app, reply } = await meet401(own, 'before');
      expect([reply, app.auth.status()]).toEqual(['ada', 'authenticated']);
      expect(warn).not.toHaveBeenCalled();
    });
  }
});
