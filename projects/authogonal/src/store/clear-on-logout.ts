import { inject, type Provider } from '@angular/core';
import { type Action, type ActionReducer, Store } from '@ngrx/store';
import { type AuthenticationState, handleAuthAction } from 'authogonal/core';
import { ɵSESSION_END_LISTENER as SESSION_END_LISTENER } from 'authogonal/signals';
import { selectAuthState, selectSessionId } from './selectors';

/** The type of the action that reports the end of a session that the slice did not show. */
export const STORED_SESSION_ENDED = '[Auth API] Stored Session Ended';

/**
 * Makes a root meta-reducer that resets these slices when the session ends or the user changes, in
 * any tab. It also resets them when start-up finds that the stored session has ended.
 */
export function clearOnLogout(
  ...keys: string[]
): <S>(reducer: ActionReducer<S>) => ActionReducer<S> {
  return <S>(reducer: ActionReducer<S>) =>
    (state: S | undefined, action: Action): S => {
      if (!state || !endsSession(selectAuthState(state), action)) return reducer(state, action);
      const kept = Object.entries(state).filter(([key]) => !keys.includes(key));
      return reducer(Object.fromEntries(kept) as S, action);
    };
}

function endsSession(before: AuthenticationState<unknown>, action: Action): boolean {
  if (action.type === STORED_SESSION_ENDED) return true;
  if (!before.sessionId) return false;
  const after = handleAuthAction(before, action);
  // While the status is `unavailable` the session is out of sight, but may yet resume.
  return after.sessionId !== before.sessionId && after.status !== 'unavailable';
}

/** Reports the end of a session that the slice does not show, since no event tells of that. */
export function provideStoredSessionEnd(): Provider {
  return {
    provide: SESSION_END_LISTENER,
    useFactory(): () => void {
      const store = inject<Store>(Store);
      const sessionId = store.selectSignal(selectSessionId);
      const ended: Action = { type: STORED_SESSION_ENDED };
      return () => {
        if (!sessionId()) store.dispatch(ended);
      };
    },
  };
}
