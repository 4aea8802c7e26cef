import type { UserCredentials } from 'authogonal/core';
import { toBody } from '../replies/body';
import type { Reply } from '../replies/reply';

declare module 'authogonal/core' {
  interface UserCredentialsDefinition {
    'authogonal:reply': { text: string; headers: string; remember?: boolean };
  }
}

/** `Headers`, Angular's `HttpHeaders`, or a plain object. */
type HeaderSource =
  | Headers
  | { keys(): string[]; get(name: string): string | null }
  | Readonly<Record<string, string>>;

/**
 * Log in with these to start a session from the reply to a call that the app made itself, such as a
 * sign-up, a magic link or a passkey. `restBackend` reads it as it reads a login's.
 *
 * @param body The reply's body, parsed or as text.
 * @param options `headers` are the reply's, for a server that sends the token in one.
 */
export function createReplyCredentials(
  body: unknown,
  { headers = {}, remember }: { headers?: HeaderSource; remember?: boolean } = {},
): UserCredentials<'authogonal:reply'> {
  // Each is one string, so that the core does not take the reply's own message for a quoted secret.
  const text = JSON.stringify({ body });
  const credentials = { text, headers: JSON.stringify(entriesOf(headers)), remember };
  return { credentialType: 'authogonal:reply', credentials };
}

/** The reply that the credentials hold, as if the login endpoint had sent it. */
export function replyIn({ credentials }: UserCredentials<'authogonal:reply'>): Reply {
  const { body } = JSON.parse(credentials.text) as { body?: unknown };
  const headers = new Headers(JSON.parse(credentials.headers) as [string, string][]);
  const head = { ok: true, status: 200, headers };
  try {
    return { ...head, body: toBody(body ?? '') ?? '' };
  } catch (flaw) {
    return { ...head, body: undefined, flaw };
  }
}

function entriesOf(headers: HeaderSource): [string, unknown][] {
  const { keys, get } = headers as {
    keys?: () => Iterable<string>;
    get?: (name: string) => unknown;
  };
  if (typeof keys !== 'function' || typeof get !== 'function') return Object.entries(headers);
  return [...keys.call(headers)].map((name) => [name, get.call(headers, name)]);
}
