import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { type Action, ScannedActionsSubject } from '@ngrx/store';
import { filter, map, scan } from 'rxjs';

export interface LoggedAction {
  readonly id: number;
  readonly at: number;
  readonly source: string;
  readonly event: string;
  /** The action as any logger would write it, which shows that it holds no secret. */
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

function describe(action: Action, id: number): LoggedAction {
  const [, source = '', event = action.type] = /^\[(.*?)\] (.*)/.exec(action.type) ?? [];
  return { id, at: Date.now(), source, event, json: JSON.stringify(action, null, 1) };
}
