import { start } from './start';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { provideRouter, RouterOutlet } from '@angular/router';
import { Apollo, gql } from 'apollo-angular';
import { authGuard, guestGuard } from 'authogonal/signals';
import { providers } from 'manual/providers';
import { firstValueFrom, type Observable } from 'rxjs';

@Component({ selector: 'app-inbox', template: '{{ result()?.data?.inbox }}' })
class Inbox {
  protected readonly result = toSignal(
    inject(Apollo).watchQuery({ query: gql('{ inbox }') }).valueChanges,
  );
}

@Component({ selector: 'app-login', template: 'Sign in' })
class Login {}

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class App {}

const router = provideRouter([
  { path: 'login', component: Login, canActivate: [guestGuard] },
  { path: '', component: Inbox, canActivate: [authGuard] },
]);

/** The operation's data, or the code of its error. */
function resultOf(operation: Observable<{ data?: unknown }>) {
  return firstValueFrom(operation).then(
    ({ data }) => data,
    (error) => error.errors?.[0].extensions.code ?? error.code ?? error.message,
  );
}

void start(App, [providers, router], () => {
  const apollo = inject(Apollo);
  return {
    query: (text: string) => resultOf(apollo.query({ query: gql(text) })),
    mutate: (text: string) => resultOf(apollo.mutate({ mutation: gql(text) })),
    cached: () => JSON.stringify(apollo.client.extract()),
  };
});
