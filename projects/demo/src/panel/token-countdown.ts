import { HttpClient } from '@angular/common/http';
import { Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ScannedActionsSubject } from '@ngrx/store';
import { AuthApiActions, injectAuth } from 'authogonal';
import { catchError, filter, interval, map, of, startWith, switchMap } from 'rxjs';

const NEW_TOKEN: string[] = [
  AuthApiActions.loginSucceeded.type,
  AuthApiActions.silentLoginSucceeded.type,
  AuthApiActions.refreshSucceeded.type,
];

/** Asks the API when each token ends, since some are opaque and some out of the page's sight. */
@Component({
  selector: 'app-token-countdown',
  template: `
    @if (left(); as left) {
      <span role="timer">{{ left.seconds }} s left</span>
      <progress aria-hidden="true" [value]="left.share"></progress>
    } @else {
      none
    }
  `,
  styles: `
    :host {
      display: flex;
      gap: 0.75rem;
      align-items: center;
    }
    span {
      min-width: 9ch;
    }
    progress {
      flex: 1;
      width: 0;
      accent-color: var(--accent);
    }
  `,
})
export class TokenCountdown {
  readonly #auth = injectAuth();
  readonly #now = toSignal(interval(250).pipe(map(() => Date.now())), { initialValue: Date.now() });
  readonly #read = inject(HttpClient)
    .get<{ expiresAt: number }>('/api/session')
    .pipe(
      map(({ expiresAt }) => ({ from: Date.now(), to: expiresAt })),
      catchError(() => of(undefined)),
    );
  readonly #life = toSignal(
    inject(ScannedActionsSubject).pipe(
      filter(({ type }) => NEW_TOKEN.includes(type)),
      startWith(null),
      filter(() => this.#auth.isAuthenticated()),
      switchMap(() => this.#read),
    ),
  );

  protected readonly left = computed(() => {
    const life = this.#life();
    if (!life || !this.#auth.isAuthenticated()) return undefined;
    const ms = Math.max(0, life.to - Math.max(life.from, this.#now()));
    return { seconds: Math.ceil(ms / 1000), share: ms && ms / (life.to - life.from) };
  });
}
