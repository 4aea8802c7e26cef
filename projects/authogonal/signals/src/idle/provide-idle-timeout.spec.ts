import {
  inject,
  InjectionToken,
  NgZone,
  PLATFORM_ID,
  provideZoneChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectAuth,
  injectIdleWarning,
  memoryStorage,
  provideIdleTimeout,
} from 'authogonal/signals';
import { describeBoth, provideAuth } from '../app.fixture';

describeBoth('provideIdleTimeout', () => {
  const TIMEOUT = new InjectionToken('TIMEOUT', { factory: () => 900 });
  let asleepFor: number;

  function setUp(...providers: unknown[]) {
    TestBed.configureTestingModule({
      providers: [
        provideZoneChangeDetection(),
        providers,
        provideAuth({
          passwordLoginService: { loginWithUserId: () => ({ accessToken: 'a' }) },
          userService: { getUserDetails: () => ({ name: 'ada' }) },
          storage: memoryStorage(),
          name: 'idle-spec',
        }),
      ],
    });
    return TestBed.runInInjectionContext(() => ({
      auth: injectAuth(),
      warning: injectIdleWarning(),
      zone: inject(NgZone),
    }));
  }

  async function signedIn() {
    const app = setUp(provideIdleTimeout(() => ({ timeoutSeconds: inject(TIMEOUT) })));
    await app.zone.run(() => app.auth.login({ userId: 'ada', password: 'any' }));
    return app;
  }

  function wakeAfter(seconds: number) {
    asleepFor += seconds * 1000;
    document.dispatchEvent(new Event('resume'));
  }

  async function until(holds: () => boolean) {
    while (!holds()) await new Promise((resolve) => setTimeout(resolve));
  }

  beforeEach(() => {
    const start = Date.now();
    asleepFor = 0;
    spyOn(Date, 'now').and.callFake(() => start + asleepFor);
    spyOn(performance, 'now').and.returnValue(0);
  });

  afterEach(() => localStorage.clear());

  it('counts down in a signal, lets the person stay, and at last signs out', async () => {
    const { auth, warning } = await signedIn();
    expect(warning.secondsLeft()).toBeNull();
    wakeAfter(870);
    expect(warning.secondsLeft()).toBe(30);
    warning.staySignedIn();
    await until(() => warning.secondsLeft() === null);
    expect(auth.status()).toBe('authenticated');

    wakeAfter(900);
    await until(() => auth.status() === 'anonymous');
    expect([auth.error()?.code, warning.secondsLeft()]).toEqual(['idle-timeout', null]);
  });

  it('keeps its timers and the input out of the zone', async () => {
    const { warning, zone } = await signedIn();
    await until(() => zone.isStable);
    expect(zone.hasPendingMacrotasks).toBeFalse();
    const entered = jasmine.createSpy();
    zone.onUnstable.subscribe(entered);
    asleepFor += 600_000;
    document.body.dispatchEvent(new Event('pointermove'));
    expect(entered).not.toHaveBeenCalled();

    wakeAfter(870);
    expect(warning.secondsLeft()).toBe(30);
    await until(() => !zone.hasPendingMacrotasks);
    zone.run(() => warning.staySignedIn());
    expect(zone.hasPendingMacrotasks).toBeFalse();
  });

  it('stops with the app', async () => {
    const { warning } = await signedIn();
    TestBed.resetTestingModule();
    wakeAfter(870);
    expect(warning.secondsLeft()).toBeNull();
  });

  it('listens to nothing on a server', () => {
    const listen = spyOn(window, 'addEventListener').and.callThrough();
    const { warning } = setUp(provideIdleTimeout({ timeoutSeconds: 900 }), {
      provide: PLATFORM_ID,
      useValue: 'server',
    });
    warning.staySignedIn();
    expect(warning.secondsLeft()).toBeNull();
    expect(listen).not.toHaveBeenCalled();
  });

  it('fails at start-up on a wrong option', () => {
    expect(() => setUp(provideIdleTimeout({ timeoutSeconds: 0 }))).toThrowError(/timeoutSeconds/);
  });

  it('says what to add where it is missing', () => {
    expect(() => setUp()).toThrowError(/provideIdleTimeout\(\) is missing/);
  });
});
