import { HttpBackend, HttpClient, provideHttpClient } from '@angular/common/http';
import {
  createEnvironmentInjector,
  importProvidersFrom,
  inject,
  Injectable,
  NgModule,
  NgZone,
  provideAppInitializer,
  provideEnvironmentInitializer,
  provideZoneChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  Actions,
  createEffect,
  EffectsModule,
  ofType,
  provideEffects,
  ROOT_EFFECTS_INIT,
} from '@ngrx/effects';
import { provideStore, Store, StoreModule } from '@ngrx/store';
import {
  AuthActions,
  AuthApiActions,
  AuthogonalModule,
  injectAuth,
  provideAuthogonal,
  selectAuthStatus,
} from 'authogonal';
import { firstValueFrom, tap } from 'rxjs';
import { type Config, RUNTIME_CHECKS, testConfig, until } from '../../signals/src/app.fixture';
import { PASSWORD, Server } from '../../signals/src/server.fixture';
import { useBootstrap } from '../../signals/src/setup/bootstrap.fixture';

const LOGIN = { userId: 'ada', password: PASSWORD };

@Injectable()
class AppEffects {
  readonly seen: string[] = [];
  readonly watch = createEffect(
    () => {
      return inject(Actions).pipe(
        ofType(ROOT_EFFECTS_INIT, AuthApiActions.loginSucceeded),
        tap(({ type }) => this.seen.push(type)),
      );
    },
    { dispatch: false },
  );
}

describe('Authogonal', () => {
  const bootstrap = useBootstrap();

  for (const style of ['standalone', 'NgModule', 'mixed']) {
    for (const place of ['first', 'last']) {
      for (const effects of [true, false]) {
        for (const zone of [true, false]) {
          const traits = `${effects ? 'root' : 'no'} effects, ${zone ? 'zone.js' : 'zoneless'}`;

          it(`runs a session in a ${style} app, listed ${place}, with ${traits}`, async () => {
            const runtimeChecks = { ...RUNTIME_CHECKS, strictActionWithinNgZone: zone };
            const reducers = { own: (state = 'kept') => state };
            const inOrder = <T>(ours: T, theirs: T[]) =>
              place === 'first' ? [ours, ...theirs] : [...theirs, ours];
            const ngrxModules = () => [
              StoreModule.forRoot(reducers, { runtimeChecks }),
              effects ? EffectsModule.forRoot([AppEffects]) : [],
            ];
            const layout = {
              standalone: () =>
                inOrder(provideAuthogonal(testConfig()), [
                  provideStore(reducers, { runtimeChecks }),
                  ...(effects ? [provideEffects(AppEffects)] : []),
                ]),
              NgModule: () => [
                importProvidersFrom(
                  inOrder<object>(AuthogonalModule.forRoot(testConfig()), ngrxModules()) as never[],
                ),
              ],
              mixed: () =>
                inOrder(provideAuthogonal(testConfig()), [importProvidersFrom(ngrxModules())]),
            }[style]!();

            const { app, auth, server, injector, errors } = await bootstrap([
              ...(zone ? [provideZoneChangeDetection()] : []),
              ...layout,
              provideHttpClient(),
            ]);
            const store = injector.get<Store<{ own: string }>>(Store);
            const ngZone = injector.get(NgZone);
            await until(() => auth.status() === 'anonymous');
            ngZone.run(() => store.dispatch(AuthActions.login(LOGIN)));
            await until(auth.isAuthenticated);
            // The renewal is an hour off: its timer must not count.
            await app.whenStable();

            server.access.clear();
            expect(await firstValueFrom(injector.get(HttpClient).get('/api'))).toBe('ada');
            await ngZone.runOutsideAngular(auth.logout);
            expect([auth.status(), errors]).toEqual(['anonymous', []]);
            expect(store.selectSignal((state) => state.own)()).toBe('kept');
            if (effects) {
              const types = [ROOT_EFFECTS_INIT, AuthApiActions.loginSucceeded.type];
              expect(injector.get(AppEffects).seen).toEqual(types);
            }
          });
        }
      }
    }
  }

  it('works from the imports of a root NgModule', async () => {
    @NgModule({ imports: [AuthogonalModule.forRoot(testConfig()), StoreModule.forRoot({})] })
    class AppModule {
      readonly auth = injectAuth();
      readonly loggingIn = this.auth.login(LOGIN);
    }
    const providers = [{ provide: HttpBackend, useValue: new Server() }];
    TestBed.configureTestingModule({ imports: [AppModule], providers });
    expect(await TestBed.inject(AppModule).loggingIn).toBeTrue();
  });

  for (const provideEarly of [provideEnvironmentInitializer, provideAppInitializer]) {
    it(`takes selectors, commands and requests from an earlier ${provideEarly.name}`, async () => {
      let status: unknown;
      let reply!: Promise<unknown>;
      const early = provideEarly(() => {
        const store = inject<Store>(Store);
        status = store.selectSignal(selectAuthStatus)();
        store.dispatch(AuthActions.login(LOGIN));
        reply = firstValueFrom(inject(HttpClient).get('/public'));
      });
      const server = new Server();
      server.routes['/public'] = () => ({ body: 'open' });
      const { auth } = await bootstrap(
        [early, provideAuthogonal(testConfig()), provideStore()],
        server,
      );
      await until(auth.isAuthenticated);
      expect([status, await reply, server.sent('/auth/login')]).toEqual([
        'unknown',
        'open',
        [null],
      ]);
    });
  }

  it('lets a service inject the store and injectAuth()', async () => {
    @Injectable({ providedIn: 'root' })
    class Users {
      readonly auth = injectAuth();
      getUserDetails = () => ({ name: this.auth.status(), admin: false });
    }
    const config = testConfig({ userService: Users });
    const { auth } = await bootstrap([provideStore(), provideAuthogonal(config)]);
    await until(() => auth.status() === 'anonymous');
    await auth.login(LOGIN);
    expect(auth.user()?.name).toBe('anonymous');
  });

  describe('says what to do about', () => {
    const ONCE = /must be called once, in the app's root providers/;

    it('a missing store', () =>
      expectAsync(bootstrap([provideAuthogonal(testConfig())])).toBeRejectedWithError(
        /Store is missing: add provideStore\(\) or StoreModule.forRoot/,
      ));

    it('its own absence', () =>
      expectAsync(bootstrap([provideStore()])).toBeRejectedWithError(/provideAuthogonal.*missing/));

    it('a second forRoot in the root', () => {
      const twice = [
        AuthogonalModule.forRoot(testConfig()),
        AuthogonalModule.forRoot(testConfig()),
      ];
      TestBed.configureTestingModule({ imports: [StoreModule.forRoot({}), twice] });
      expect(() => TestBed.inject(Store)).toThrowError(ONCE);
    });

    it('a second forRoot in a lazy module', async () => {
      const { injector } = await bootstrap([provideStore(), provideAuthogonal(testConfig())]);
      const lazy = importProvidersFrom(AuthogonalModule.forRoot(testConfig()));
      expect(() => createEnvironmentInjector([lazy], injector)).toThrowError(ONCE);
    });

    class Unprovided {}
    const mistakes: [object, RegExp][] = [
      [{ userService: undefined }, /userService is missing/],
      [{ passwordLoginService: undefined }, /passwordLoginService is missing/],
      [{ tokenLoginService: {} }, /tokenLoginService needs a loginWithRefreshToken/],
      [{ userService: Unprovided }, /userService has no provider/],
      [{ authenticators: { passkey: Unprovided } }, /authenticators.passkey has no provider/],
      [{ apiUrls: ['api.test'] }, /apiUrls takes URLs like/],
      [{ loginUrl: 'login' }, /loginUrl takes a route/],
      [{ homeUrl: '//other.test' }, /homeUrl takes a route/],
      [{ interceptor: 'off' }, /interceptor takes 'auto' or 'manual'/],
      [{ apiUrl: '/api' }, /apiUrl is not an option. These are: .*apiUrls/],
    ];
    for (const [mistake, message] of mistakes) {
      it(message.source, () => {
        const providers = [provideStore(), provideAuthogonal(testConfig(mistake as Config))];
        return expectAsync(bootstrap(providers)).toBeRejectedWithError(message);
      });
    }

    it('no configuration', () =>
      expectAsync(
        bootstrap([provideStore(), provideAuthogonal(undefined as never)]),
      ).toBeRejectedWithError(/configuration is missing/));
  });
});
