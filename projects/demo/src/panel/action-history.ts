import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { type Action, ScannedActionsSubject, Store } from '@ngrx/store';
import { selectSessionId } from 'authogonal';
import { filter, map, pairwise } from 'rxjs';

export interface LoggedAction {
  readonly id: number;
  readonly at: number;
  readonly source: string;
  readonly event: string;
  readonly failed: boolean;
  /** The action as any logger would write it, which shows that it holds no secret. */
  readonly json: string;
}

const KEPT = 50;

/** The store's latest actions, newest first. */
@Injectable({ providedIn: 'root' })
export class ActionHistory {
  readonly #entries = signal<LoggedAction[]>([]);
  readonly entries = this.#entries.asReadonly();

  constructor() {
    inject(ScannedActionsSubject)
      .pipe(
        filter(({ type }) => !type.startsWith('@ngrx/')),
        map(describe),
        takeUntilDestroyed(),
      )
      .subscribe((entry) => this.#entries.update((entries) => [entry, ...entries].slice(0, KEPT)));

    // Actions hold the user's profile and projects, which the next person must not see.
    inject(Store)
      .select(selectSessionId)
      .pipe(
        pairwise(),
        filter(([previous]) => previous !== null),
        takeUntilDestroyed(),
      )
      .subscribe(() => this.#entries.set([]));
  }
}

function describe(action: Action & { error?: unknown }, id: number): LoggedAction {
  const [, source = '', event = action.type] = /^\[(.*?)\] (.*)/.exec(action.type) ?? [];
  const json = JSON.stringify(action, null, 1);
  return { id, at: Date.now(), source, event, failed: !!action.error, json };
}
