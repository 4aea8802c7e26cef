import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { compile } from './compile.mjs';

const PRELUDE = `
  import { inject } from '@angular/core';
  import { TestBed } from '@angular/core/testing';
  import { createSelector, Store } from '@ngrx/store';
  import { AuthApiActions, selectUser } from 'authogonal';
  import type { Observable } from 'rxjs';
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function typeOf<A>(value: A): { is<B>(same: Same<A, B>): void };
  interface AppUser { name: string }
  interface Other { serial: number }`;

const using = (entry, user) => `${PRELUDE}
  import { AccessManager, AuthIf, injectAuth, userGuard } from '${entry}';
  import { AuthTestingController, provideAuthTesting } from '${entry}/testing';
  type User = ${user};

  typeOf(injectAuth().user()).is<User | null>(true);
  userGuard((user) => (typeOf(user).is<User>(true), true));
  typeOf(inject(Store).select(selectUser)).is<Observable<User | null>>(true);
  typeOf(inject(Store).selectSignal(selectUser)()).is<User | null>(true);
  createSelector(selectUser, (user) => typeOf(user).is<User | null>(true));
  declare const event: ReturnType<typeof AuthApiActions.loginSucceeded>;
  typeOf(event.user).is<User>(true);
  declare const manager: AccessManager;
  typeOf(manager.getState().user).is<User | null>(true);
  provideAuthTesting({ user: { name: 'ada' } });
  TestBed.inject(AuthTestingController).signIn({ name: 'ada' });

  typeOf(injectAuth<Other>().user()).is<Other | null>(true);
  userGuard<Other>((user) => user.serial > 0);
  userGuard((user: Other) => user.serial > 0);
  typeOf(inject(Store).select(selectUser<Other>)).is<Observable<Other | null>>(true);
  provideAuthTesting<Other>({ user: { serial: 1 } });`;

const registering = (module) => `
  declare module '${module}' { interface Register { user: AppUser } }
  typeOf(new AuthIf()).is<AuthIf<AppUser>>(true);
  // @ts-expect-error The doubles take the app's kind of user.
  provideAuthTesting({ user: { serial: 1 } });`;

describe('the user type', () => {
  for (const [entry, module] of [
    ['authogonal', 'authogonal/core'],
    ['authogonal', 'authogonal'],
    ['authogonal/signals', 'authogonal/core'],
    ['authogonal/signals', 'authogonal/signals'],
  ]) {
    it(`reaches '${entry}' from Register in '${module}', and gives way to a type argument`, () => {
      assert.deepEqual(compile({ 'app.ts': using(entry, 'AppUser') + registering(module) }), []);
    });
  }

  it('is unknown without Register', () => {
    assert.deepEqual(compile({ 'app.ts': using('authogonal', 'unknown') }), []);
  });
});
