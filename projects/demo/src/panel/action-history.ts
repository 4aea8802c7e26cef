import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { type Action, ScannedActionsSubject } from '@ngrx/store';
import { filter, map, scan } from 'rxjs';

export interface LoggedAction {
  readonly id: number;
  readonly at: number;
  readonly source: string;
  readonly event: string;
  readonly failed: boolean;
  /** Authogonal's actions as any logger would write them, which shows that they hold no secret. */
  readonly json: string;
}

const KEPT = 50;

/** The store's latest actions, newest first. */
@Injectable({ providedIn: 'root' })
export class ActionHistory {
  readonly entries = toSignal(
    inject(ScannedActionsSubject).pipe(
      filter(({ type }) => !type.startsWith('@ngrx/')),
      map(describe),
      scan((entries: LoggedAction[], entry) => [entry, ...entries].slice(0, KEPT), []),
    ),
    { initialValue: [] },
  );
}

function describe(action: Action & { error?: unknown }, id: number): LoggedAction {
  const [, source = '', event = action.type] = /^\[(.*?)\] (.*)/.exec(action.type) ?? [];
  // The log outlasts a session, so it must not keep one user's projects for the next to read.
  const kept = source.startsWith('Auth') ? action : { type: action.type, error: action.error };
  const json = JSON.stringify(kept, null, 1);
  return { id, at: Date.now(), source, event, failed: !!action.error, json };
}
