import { isPlatformServer } from '@angular/common';
import { ErrorHandler, inject, InjectionToken, NgZone, PLATFORM_ID } from '@angular/core';
import { Actions } from '@ngrx/effects';
import { type Action, Store } from '@ngrx/store';
import { injectAuth, selectAuthState } from 'authogonal';
import { Observable } from 'rxjs';
import { injectService } from './service';
import { createWorker, type Surroundings, type Worker } from './worker';
import type { Definition } from './context';
import { requestedBy } from '../store/actions';
import { takeEarlyRequests } from '../store/early-requests';
import { changesUser, toOwner } from '../store/owner';

const WORKERS = /* @__PURE__ */ new InjectionToken<Map<string, Worker>>('COLLECTION_WORKERS', {
  factory: () => new Map(),
});

/** Hands each request to the worker of the user who made it. Needs an injection context. */
export function serveRequests<T, Raw>(definition: Definition<T, Raw>): Observable<Action> {
  const { config, actions, inner } = definition;
  // Throws, naming the fix, in an app without Authogonal, whose start-up would never end.
  injectAuth();
  const store = inject<Store<object>>(Store);
  const allActions = inject(Actions);
  const zone = inject(NgZone);
  const errorHandler = inject(ErrorHandler);
  const workers = inject(WORKERS);
  const onServer = isPlatformServer(inject(PLATFORM_ID));
  const service = injectService(config);
  const waiting = takeEarlyRequests(config.name);

  return new Observable<Action>((output) => {
    // Not a signal: an Angular effect that dispatches a request would come to depend on it.
    let root!: object;
    output.add(store.subscribe((state) => (root = state)));
    const surroundings: Surroundings<Raw> = {
      service,
      workers,
      select: (selector) => selector(root),
      dispatch: (action) => zone.run(() => output.next(action)),
      report: (error) => errorHandler.handleError(error),
    };
    const worker = (): Worker => workers.get(config.name)!;
    const startWorker = (): unknown =>
      workers.set(config.name, createWorker(definition, surroundings));
    let owner = toOwner(selectAuthState(root));

    /** Requests wait for start-up, which finds the user. On a server, start-up may never end, so they do not. */
    function performWaiting(): void {
      if (owner.status === 'unknown' && !onServer) return;
      while (waiting.length) worker().perform(waiting.shift()!);
    }

    function onAction(action: Action): void {
      if (changesUser(owner, action)) {
        waiting.length = 0;
        worker().end();
        startWorker();
      }
      owner = toOwner(selectAuthState(root));
      if (requestedBy(actions, action)) waiting.push(action);
      performWaiting();
    }

    startWorker();
    output.add(() => worker().end());
    output.add(allActions.subscribe(onAction));
    const early = waiting.map((request) => requestedBy(actions, request)!);
    surroundings.dispatch(inner.started({ owner, waiting: early }));
  });
}
