import { type AuthErrorInfo, ɵreadErrorReply as read } from 'authogonal/core';

/**
 * Reads the reply to a failed call of the app's own, such as a sign-up, into what a form can show.
 * `message` is always there. All text is plain and bounded, and quotes no secret that the reply echoes.
 *
 * ```ts
 * const { message, fields } = readErrorReply(error.error, error); // an HttpErrorResponse
 * ```
 *
 * @param body The reply's body, parsed or as text.
 * @param response Its status and headers. A `Response` or an `HttpErrorResponse` will do.
 */
export function readErrorReply(
  body: unknown,
  response: { readonly status?: number; readonly headers?: object } = {},
): Omit<AuthErrorInfo, 'code' | 'status'> {
  const reply = read(body, response);
  return { ...reply, message: reply.message || sentenceFor(response.status) };
}

function sentenceFor(status = 400): string {
  if (status === 429 || status === 423) return 'There were too many attempts. Try again later.';
  if (status === 0 || status >= 500) return 'The server is unavailable. Try again later.';
  return 'The request was not accepted.';
}
