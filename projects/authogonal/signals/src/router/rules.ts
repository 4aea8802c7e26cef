import type { AuthenticationState } from 'authogonal/core';
import { passesTest } from '../state/passes-test';

/** Why a visitor may not see a page. */
export type Refusal = 'signed-out' | 'unavailable' | 'forbidden' | 'signed-in';

/** What a guard asks of the state. It gives nothing if the visitor may see the page. */
export type Rule = (state: AuthenticationState<unknown>) => Refusal | undefined;

/** The rule of `authGuard`. */
export const signedInOnly: Rule = ({ status }) => {
  if (status === 'authenticated') return undefined;
  return status === 'unavailable' ? 'unavailable' : 'signed-out';
};

/** The rule of `guestGuard`. */
export const guestsOnly: Rule = ({ status }) =>
  status === 'authenticated' ? 'signed-in' : undefined;

/** The rule of `userGuard`. */
export function usersWho<U>(test: (user: U) => boolean): Rule {
  return (state) => {
    if (state.status !== 'authenticated') return signedInOnly(state);
    return passesTest(test, state.user as U) ? undefined : 'forbidden';
  };
}
