import { inject } from '@angular/core';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import { createAction, createReducer, on, provideStore } from '@ngrx/store';
import { map } from 'rxjs';
import type { Setup } from '../shell';

const ping = createAction('[Page] Ping');
const pong = createAction('[Page] Pong');
const count = createReducer(
  0,
  on(pong, (pongs) => pongs + 1),
);
const answer = createEffect(() => inject(Actions).pipe(ofType(ping), map(pong)), {
  functional: true,
});

export const setup: Setup = { providers: [provideStore({ count }), provideEffects({ answer })] };
