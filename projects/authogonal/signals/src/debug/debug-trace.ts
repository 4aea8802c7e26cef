import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import {
  type AuthenticationAction,
  LOGOUT_REQUESTED,
  type ɵTraceNote as TraceNote,
} from 'authogonal/core';
import { AUTH_TRACE } from '../runtime/create-setup';
import { AUTH_RUNTIME } from '../runtime/runtime';

const REQUEST_NOTES = {
  skipped: 'no token, because it is marked with skipAuth()',
  foreign: 'no token, because it is outside apiUrls',
  'own-header': 'no token, because the caller set its own header',
  'service-call':
    "a login service's own call, which carries a token only to load the user or log out",
  'signed-out': 'no token, because nobody is signed in',
  waiting: 'waits for start-up or a renewal',
  authorized: 'sent with the session',
  renewing: 'refused; it is retried once with a newer token',
  'refused-again': 'refused again, so the caller gets the error and the session stays',
  'cooling-down': 'refused, and not retried, because a retry with this token has just failed',
  'session-changed': 'not retried, because its session has ended',
};

const TOKEN_NOTES = {
  rejected: 'was rejected',
  outage: 'could not be used because of an outage, and is kept',
  unclear: 'got an error with no status; the third such error in a row counts as a rejection',
};

const LOGOUT_REASONS = {
  user: 'logout() was called in this tab or another',
  idle: 'the idle timeout passed',
  replaced: 'another login, or a later release of the app, took the session over',
};

/** Logs why each request did or did not carry a token, and why a session ended. It logs no secret. */
export function provideAuthDebug(
  log: (line: string) => void = (line): void => console.info(line),
): EnvironmentProviders {
  function write(line: string): void {
    try {
      log(`[Authogonal] ${line}`);
    } catch (error) {
      console.error(error); // A broken logger must not fail the request that it describes.
    }
  }
  return makeEnvironmentProviders([
    { provide: AUTH_TRACE, useValue: (note: TraceNote) => write(describeNote(note)) },
    provideEnvironmentInitializer(() => {
      inject(AUTH_RUNTIME).hub.subscribe((event) => write(describeEvent(event)));
    }),
  ]);
}

function describeNote(note: TraceNote): string {
  if (note.step === 'exhausted') {
    return note.renewable
      ? 'Signing out: every token has expired or been rejected.'
      : 'Signing out: the access token is no longer valid, and the session has no refresh token.';
  }
  if ('url' in note) {
    // A query, a fragment or user info may hold a secret.
    const url = note.url.replace(/[?#][^]*/, '').replace(/\/\/[^/]*@/, '//');
    return `${url}: ${REQUEST_NOTES[note.step]}.`;
  }
  return `The ${note.token} token ${TOKEN_NOTES[note.step]}${note.status ? ` (status ${note.status})` : ''}.`;
}

function describeEvent(event: AuthenticationAction<unknown>): string {
  if (event.type === LOGOUT_REQUESTED) return `Signing out: ${LOGOUT_REASONS[event.reason]}.`;
  return 'error' in event && event.error ? `${event.type}: ${event.error.code}` : event.type;
}
