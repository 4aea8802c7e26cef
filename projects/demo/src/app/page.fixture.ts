import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router, withComponentInputBinding } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import {
  AuthTestingController,
  type AuthTestingOptions,
  provideAuthTesting,
} from 'authogonal/testing';
import type { AppUser } from './auth/app-user';
import { routes } from './routes';

const MEMBERSHIP = { organisationId: 'workshop', organisations: [] };
export const ADA: AppUser = { id: 'ada', name: 'Ada', roles: ['admin'], ...MEMBERSHIP };
export const BOB: AppUser = { id: 'bob', name: 'Bob', roles: [], ...MEMBERSHIP };

/** Opens a URL of the app's real routes, with no server and no storage. */
export async function open(url: string, options: AuthTestingOptions<AppUser> = {}) {
  TestBed.configureTestingModule({
    providers: [
      provideAuthTesting({ forbiddenUrl: '/forbidden', ...options }),
      provideHttpClientTesting(),
      provideRouter(routes, withComponentInputBinding()),
    ],
  });
  const { fixture } = await RouterTestingHarness.create(url);
  const root: HTMLElement = fixture.nativeElement;
  const find = (selector: string) => root.querySelector<HTMLInputElement>(selector)!;

  return {
    find,
    auth: TestBed.inject<AuthTestingController<AppUser>>(AuthTestingController),
    http: TestBed.inject(HttpTestingController),
    url: () => TestBed.inject(Router).url,
    texts: (selector: string) =>
      [...root.querySelectorAll(selector)].map(({ textContent }) => textContent.trim()),
    type(selector: string, text: string) {
      find(selector).value = text;
      find(selector).dispatchEvent(new Event('input'));
    },
    /** Lets promises run, then renders. `whenStable` would also wait for unanswered requests. */
    async settle() {
      for (let turn = 0; turn < 2; turn++) {
        await new Promise((resolve) => setTimeout(resolve));
        TestBed.tick();
      }
    },
  };
}
