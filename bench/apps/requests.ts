// Sends requests through the interceptor of one library, which the page's query names.
import { HttpClient } from '@angular/common/http';
import { runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { injectAuth } from 'authogonal';
import { providePageBackend } from './page-backend';
import { setup as angularJwt } from './setups/angular-jwt';
import { setup as oauth2Oidc } from './setups/angular-oauth2-oidc';
import { setup as authogonal } from './setups/authogonal';
import { setup as signals } from './setups/authogonal-signals';
import { setup as bare } from './setups/bare';
import { setup as ngrx } from './setups/ngrx';
import { setup as ngxAuth } from './setups/ngx-auth';
import type { Setup } from './shell';
import { TOKEN } from './token';

const SETUPS: Record<string, Setup> = {
  'authogonal/signals': signals,
  authogonal,
  bare,
  'bare with NgRx': { providers: [...ngrx.providers, ...bare.providers] },
  'ngx-auth': ngxAuth,
  'angular-oauth2-oidc': oauth2Oidc,
  '@auth0/angular-jwt': angularJwt,
};

async function prepare(library: string) {
  let token = TOKEN;
  sessionStorage.setItem('access_token', token);
  // Reading the header is also what makes Angular build it, as it would for a real backend.
  const backend = providePageBackend(({ headers }) => headers.get('Authorization'));
  const { injector } = await createApplication({
    providers: [provideRouter([]), SETUPS[library]!.providers, backend],
  });
  if (library.startsWith('authogonal')) {
    const auth = runInInjectionContext(injector, injectAuth);
    await auth.login({ userId: 'ada', password: 'correct-horse' });
    token = (await auth.getAccessToken())!;
  }
  const http = injector.get(HttpClient);
  const expected = `Bearer ${token}`;
  let item = 0;

  return {
    send({ base, count }: { base: string; count: number }) {
      let authorised = 0;
      let header: unknown;
      const observer = {
        next(sent: unknown) {
          // By length, since comparing 800 characters would cost as much as a request.
          if ((header = sent) && (sent as string).length === expected.length) authorised++;
        },
      };
      for (let left = count; left--;) http.get(`${base}items/${item++}`).subscribe(observer);
      if (authorised !== count || header !== expected) {
        throw new Error(`${library} did not put its token on each of ${count} requests.`);
      }
    },
  };
}

Object.assign(window, { bench: prepare(new URLSearchParams(location.search).get('library')!) });
