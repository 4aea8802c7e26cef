/** The part of an Observable that Authogonal needs. */
export interface Subscribable<T> {
  subscribe(observer: { next(value: T): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/**
 * A value, a Promise of the value, or an Observable. Only the first value of an Observable is used.
 */
export type Eventual<T> = T | PromiseLike<T> | Subscribable<T>;

export function isPromiseLike<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}

export function isSubscribable<T>(value: Eventual<T>): value is Subscribable<T> {
  return typeof (value as Partial<Subscribable<T>> | null | undefined)?.subscribe === 'function';
}

/** Invokes `produce` and subscribes, both synchronously. An empty Observable gives `undefined`. */
export function toPromise<T>(produce: () => Eventual<T>): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const result = produce();
    if (!isSubscribable(result)) return resolve(result);
    const subscription = result.subscribe({
      next(value: T): void {
        resolve(value);
        // Deferred, because a synchronous source emits before `subscription` is assigned.
        void Promise.resolve().then(() => subscription.unsubscribe());
      },
      error: reject,
      complete: () => resolve(undefined as T),
    });
  });
}
