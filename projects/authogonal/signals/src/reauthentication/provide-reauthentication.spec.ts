import { PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectReauthentication, provideReauthentication } from 'authogonal/signals';
import { firstValueFrom } from 'rxjs';
import { describeBoth, startApp, until } from '../app.fixture';
import { describeEachApp, routedApp } from '../router/routed-app.fixture';

const injected = () => TestBed.runInInjectionContext(injectReauthentication);

describeEachApp('With re-authentication', (providers) => {
  async function open(url = '/projects') {
    const onSessionEnd = jasmine.createSpy('onSessionEnd');
    const app = routedApp([], { onSessionEnd }, [providers, provideReauthentication()]);
    app.server.givesIds = true;
    await app.login();
    await app.go(url);
    const save = () => firstValueFrom(app.http.post('/save', 'draft')).catch(() => 'failed');
    return { ...app, again: injected(), save, onSessionEnd, session: app.auth.sessionId() };
  }

  async function saveOnDeadSession() {
    const app = await open();
    app.server.revokeAll();
    const saving = app.save();
    await until(app.again.request);
    return { ...app, saving };
  }

  it('a guarded page stays, and its request goes on after the same user logs in', async () => {
    const app = await saveOnDeadSession();
    expect([app.again.request(), app.auth.user()?.name]).toEqual([{ reason: 'expired' }, 'ada']);
    await app.login();
    expect([await app.saving, app.again.request()]).toEqual(['ada', null]);
    expect([await app.url(), app.log]).toEqual(['/projects', ['+projects']]);
    expect(app.auth.sessionId()).toBe(app.session);
    expect(app.onSessionEnd).not.toHaveBeenCalled();
  });

  it("another user gets a new page, and never sends the first one's request", async () => {
    const app = await saveOnDeadSession();
    await app.login('bob');
    expect([await app.saving, app.again.request()]).toEqual(['failed', null]);
    await app.url();
    expect(app.log).toEqual(['+projects', '-projects', '+projects']);
    expect(app.server.sent('/save').length).toBe(1);
    expect(app.onSessionEnd).toHaveBeenCalledTimes(1);
  });

  it('cancel() ends the session as usual', async () => {
    const app = await saveOnDeadSession();
    app.again.cancel();
    expect([await app.saving, app.again.request()]).toEqual(['failed', null]);
    expect(await app.url()).toBe('/login?returnUrl=%2Fprojects');
    expect(app.onSessionEnd).toHaveBeenCalledOnceWith({ reason: 'expired' });
  });

  it('a session that dies on a public page ends at once', async () => {
    const app = await open();
    await app.go('/about');
    app.server.revokeAll();
    expect([await app.save(), app.auth.status(), app.again.request()]).toEqual([
      'failed',
      'anonymous',
      null,
    ]);
  });

  it('ask() resolves with whether the user logged in again, and ends nothing', async () => {
    const app = await open();
    const declined = app.again.ask();
    expect(app.again.request()).toEqual({ reason: 'step-up' });
    app.again.cancel();
    expect(await declined).toBeFalse();
    const confirmed = app.again.ask();
    await app.login();
    expect([await confirmed, app.auth.sessionId()]).toEqual([true, app.session]);
    expect([await app.url(), app.log]).toEqual(['/projects', ['+projects']]);
  });

  it('a 401 that asks for a stronger login is sent once more after one', async () => {
    const app = await open();
    const challenge = 'Bearer error="insufficient_user_authentication", max_age="5"';
    const refusals = [{ status: 401, headers: { 'WWW-Authenticate': challenge } }];
    app.server.routes['/save'] = () => refusals.pop();
    const saving = app.save();
    await until(() => app.again.request()?.reason === 'step-up');
    await app.login();
    expect([await saving, app.server.sent('/save')]).toEqual([
      'ada',
      ['Bearer access-1', 'Bearer access-2'],
    ]);
  });
});

describeBoth('injectReauthentication', () => {
  it('asks nothing on a server', async () => {
    startApp({}, [provideReauthentication(), { provide: PLATFORM_ID, useValue: 'server' }]);
    const again = injected();
    again.cancel();
    expect([await again.ask(), again.request()]).toEqual([false, null]);
  });

  it('says what to add where the provider is missing', () => {
    startApp();
    expect(injected).toThrowError(/provideReauthentication\(\) is missing/);
  });
});
