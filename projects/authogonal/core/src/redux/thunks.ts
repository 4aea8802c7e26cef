import type { AccessManager } from '../manager/access-manager';
import type { UserCredentials } from '../services/credentials';
import type { AuthenticationAction } from '../state/events';

/** The part of a store's `dispatch` type that these thunks need. */
export type AuthDispatch<U> = (action: AuthenticationAction<U>) => unknown;
/** A thunk that dispatches auth events and returns `T`. */
export type AuthThunk<U, T> = (dispatch: AuthDispatch<U>) => T;

/** Thunks for redux-thunk. Each dispatches its operation's events. */
export class AuthogonalActionCreator<U, R = object> {
  constructor(private readonly manager: AccessManager<U, R>) {}

  createManualLoginAction(credentials: UserCredentials): AuthThunk<U, Promise<boolean>> {
    return (dispatch) => this.manager.manualLogin(credentials, dispatch);
  }

  createCancelLoginAction(): AuthThunk<U, void> {
    return (dispatch) => this.manager.cancelLogin(dispatch);
  }

  createSilentLoginAction(): AuthThunk<U, Promise<boolean>> {
    return (dispatch) => this.manager.silentLogin(dispatch);
  }

  createRefreshLoginAction(): AuthThunk<U, Promise<boolean>> {
    return (dispatch) => this.manager.onAccessExpired(dispatch);
  }

  createLogoutAction(): AuthThunk<U, Promise<void>> {
    return (dispatch) => this.manager.logout(dispatch);
  }

  /**
   * Pass the store's `dispatch`. Without it, the store gets no events from timed renewals or from
   * other tabs.
   */
  setAsyncRefreshEventDispatcher(dispatch: AuthDispatch<U>): void {
    this.manager.setAsyncRefreshEventCallback(dispatch);
  }
}
