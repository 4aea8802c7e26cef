import { type AuthErrorInfo, isOutage } from '../errors/auth-error';
import type { AuthChallenge } from '../services/responses';
import {
  type AuthenticationAction,
  LOGIN_CANCELLED,
  LOGIN_CHALLENGED,
  LOGIN_FAILED,
  LOGIN_REQUESTED,
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  LOGOUT_SUCCEEDED,
  REFRESH_FAILED,
  REFRESH_REQUESTED,
  REFRESH_SUCCEEDED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
  SILENT_LOGIN_SUCCEEDED,
} from './events';

/** The session's state, as the app sees it. It is plain data, and contains no secret. */
export interface AuthenticationState<U> {
  /**
   * `unknown` until start-up ends. `unavailable` while the server neither confirms nor refuses the
   * session, for example at start-up during an outage.
   */
  readonly status: 'unknown' | 'anonymous' | 'authenticated' | 'unavailable';
  readonly user: U | null;
  /**
   * Identifies the session, and is not a secret. It is new at each login, and the same in all tabs.
   * Watch it to learn that the user has changed.
   */
  readonly sessionId: string | null;
  /**
   * The operation in progress. Start-up and `reloadUser()` count as `refresh`, so a login form only
   * has to watch for `login`.
   */
  readonly pending: 'login' | 'refresh' | 'logout' | null;
  readonly error: AuthErrorInfo | null;
  /** Present while a login waits for a second factor. */
  readonly challenge?: AuthChallenge;
}

const SIGNED_OUT = { status: 'anonymous', user: null, sessionId: null } as const;

export const INITIAL_STATE: AuthenticationState<never> = {
  status: 'unknown',
  user: null,
  sessionId: null,
  pending: null,
  error: null,
};

/** The reducer of the AccessManager's own state, and of a Redux or NgRx slice that mirrors it. */
export function handleAuthAction<U>(
  state: AuthenticationState<U> = INITIAL_STATE,
  action: { type: string },
): AuthenticationState<U> {
  const event = action as AuthenticationAction<U>;
  switch (event.type) {
    case LOGIN_REQUESTED:
      return {
        ...(event.credentialType === 'challenge' ? state : withoutChallenge(state)),
        pending: 'login',
        error: null,
      };
    case LOGIN_CHALLENGED:
      return { ...done(state, 'login'), challenge: event.challenge };
    case LOGIN_FAILED:
      return { ...done(state, 'login'), error: event.error };
    case LOGIN_CANCELLED:
      return { ...withoutChallenge(done(state, 'login')), error: null };
    case LOGIN_SUCCEEDED:
      return { ...signedIn(event), pending: null, error: null };

    case SILENT_LOGIN_REQUESTED:
    case REFRESH_REQUESTED:
      return { ...state, pending: state.pending ?? 'refresh' };
    case SILENT_LOGIN_SUCCEEDED: {
      const arrivedLater = state.status === 'anonymous';
      return { ...recovered(state), ...signedIn(event), ...(arrivedLater && { error: null }) };
    }
    case REFRESH_SUCCEEDED:
      return recovered(state);
    case SILENT_LOGIN_FAILED:
    case REFRESH_FAILED:
      if (event.unavailable) {
        return {
          ...done(state, 'refresh'),
          ...SIGNED_OUT,
          status: 'unavailable',
          error: event.error,
        };
      }
      return failed(done(state, 'refresh'), event.error, event.type === SILENT_LOGIN_FAILED);

    case LOGOUT_REQUESTED:
      return {
        ...(event.reason === 'replaced' ? state : withoutChallenge(state)),
        ...SIGNED_OUT,
        pending: 'logout',
        error:
          event.reason === 'idle'
            ? { code: 'idle-timeout', message: 'You were signed out for inactivity.' }
            : null,
      };
    case LOGOUT_SUCCEEDED:
      return done(state, 'logout');
    default:
      return state;
  }
}

function signedIn<U>({
  user,
  sessionId,
}: {
  user: U;
  sessionId: string;
}): Pick<AuthenticationState<U>, 'status' | 'user' | 'sessionId'> {
  return { status: 'authenticated', user, sessionId };
}

function failed<U>(
  state: AuthenticationState<U>,
  error: AuthErrorInfo | null,
  atStartUp: boolean,
): AuthenticationState<U> {
  if (isOutage(error)) {
    return {
      ...state,
      error,
      status: state.status === 'authenticated' ? state.status : 'unavailable',
    };
  }
  if (error) return { ...state, ...SIGNED_OUT, error };
  if (!atStartUp) return state;
  // A login's own error stays: a failed single sign-on ends just before start-up does.
  return { ...state, ...SIGNED_OUT, error: state.status === 'unavailable' ? null : state.error };
}

/** Operations overlap, so each one clears only its own mark. */
function done<U>(
  state: AuthenticationState<U>,
  operation: AuthenticationState<U>['pending'],
): AuthenticationState<U> {
  return state.pending === operation ? { ...state, pending: null } : state;
}

function recovered<U>(state: AuthenticationState<U>): AuthenticationState<U> {
  return { ...done(state, 'refresh'), error: isOutage(state.error) ? null : state.error };
}

function withoutChallenge<U>(state: AuthenticationState<U>): AuthenticationState<U> {
  const { challenge, ...rest } = state;
  return challenge ? rest : state;
}
