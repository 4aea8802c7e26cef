// Copied into each new app as a spec, which Vitest runs there.
import { HttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { injectAuth } from 'authogonal';
import {
  AuthTestingController,
  type AuthTestingOptions,
  provideAuthTesting,
} from 'authogonal/testing';
import { Home, pages } from './pages';

const ada = { id: 1, name: 'Ada' };

function setUp(options: AuthTestingOptions) {
  TestBed.configureTestingModule({
    providers: [
      provideAuthTesting(options),
      provideHttpClientTesting(),
      provideRouter([...pages, { path: 'login', component: Home }]),
    ],
  });
}

function headersOfACall() {
  TestBed.inject(HttpClient).get('/api/mail').subscribe();
  return TestBed.inject(HttpTestingController).expectOne('/api/mail').request.headers;
}

it('runs in jsdom', () => {
  expect(navigator.userAgent).toContain('jsdom');
});

it("sends the app's scheme", () => {
  setUp({ user: ada, scheme: 'Token' });
  expect(headersOfACall().get('Authorization')).toMatch(/^Token \S+$/);
});

it("sends the app's header", () => {
  setUp({ user: ada, tokenHeader: 'X-Session-Token' });
  const headers = headersOfACall();
  expect(headers.get('X-Session-Token')).toMatch(/^\S+$/);
  expect(headers.has('Authorization')).toBe(false);
});

it('answers a login', async () => {
  setUp({ login: ({ password }) => (password === 'right' ? ada : null) });
  const auth = TestBed.runInInjectionContext(injectAuth);
  expect(await auth.login({ userId: 'ada', password: 'wrong' })).toBe(false);
  expect(await auth.login({ userId: 'ada', password: 'right' })).toBe(true);
  expect(auth.user()).toEqual(ada);
});

it('opens a guarded page, and leaves it when the session expires', async () => {
  setUp({ user: ada });
  const harness = await RouterTestingHarness.create('/projects');
  expect(harness.routeNativeElement?.textContent).toContain('Ada works on');
  TestBed.inject(AuthTestingController).expireSession();
  await expect.poll(() => TestBed.inject(Router).url).toMatch(/^\/login/);
});
