import { AuthError } from '../errors/auth-error';
import type { Backend } from './backend';
import { type Eventual, toPromise } from './eventual';
import { plainCopy } from './plain-copy';
import type { LifecycleTokens } from './tokens';

export interface ServiceCall<U> {
  readonly backend: Backend<U>;
  readonly tokens?: LifecycleTokens;
}

/** Calls the app's services, and knows when one is on the stack: its requests must never wait. */
export interface ServiceCaller<U> {
  active(): ServiceCall<U> | undefined;
  call<T>(backend: Backend<U>, invoke: () => Eventual<T>, tokens?: LifecycleTokens): Promise<T>;
  loadUser(backend: Backend<U>, tokens: LifecycleTokens): Promise<U>;
}

export function createServiceCaller<U>(): ServiceCaller<U> {
  let active: ServiceCall<U> | undefined;

  function call<T>(
    backend: Backend<U>,
    invoke: () => Eventual<T>,
    tokens?: LifecycleTokens,
  ): Promise<T> {
    const outer = active;
    active = { backend, tokens };
    const result = toPromise(invoke);
    active = outer;
    return result;
  }

  return {
    active: () => active,
    call,
    loadUser: (backend, tokens) =>
      call(backend, () => backend.loadUser(tokens), tokens).then(readUser),
  };
}

export function readUser<U>(reply: U): U {
  const user = plainCopy(reply);
  if (user === null || user === '') throw new AuthError('invalid-reply', 'The reply has no user.');
  return user;
}
