import type { Action, ActionReducer } from '@ngrx/store';
import { handleAuthAction } from 'authogonal/core';
import { selectAuthState } from './selectors';

/** A root meta-reducer that resets these slices when the user leaves or changes, in any tab. */
export function clearOnLogout(
  ...keys: string[]
): <S>(reducer: ActionReducer<S>) => ActionReducer<S> {
  return <S>(reducer: ActionReducer<S>) =>
    (state: S | undefined, action: Action): S => {
      const auth = selectAuthState(state as object);
      const leaving = auth.sessionId && auth.sessionId !== handleAuthAction(auth, action).sessionId;
      if (!leaving) return reducer(state, action);
      const kept = Object.entries(state as object).filter(([key]) => !keys.includes(key));
      return reducer(Object.fromEntries(kept) as S, action);
    };
}
