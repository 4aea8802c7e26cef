import type { ErrorRequestHandler } from 'express';

export interface RefusalDetails {
  /** Messages by field name. */
  readonly errors?: Record<string, string[]>;
  readonly headers?: Record<string, string>;
}

/** Thrown by a route to answer with this status and `{ message, errors }`. */
export class Refusal extends Error {
  /** As on the errors of Express's body parser: the message is fit for the client. */
  readonly expose = true;

  constructor(
    readonly status: number,
    message: string,
    readonly details?: RefusalDetails,
  ) {
    super(message);
  }
}

export const answerRefusals: ErrorRequestHandler = (error: Refusal, _request, response, next) => {
  if (!error.expose) return next(error);
  // The parser's message quotes the body, which may hold a password.
  const message = error instanceof SyntaxError ? 'The body is not valid JSON.' : error.message;
  const { errors, headers = {} } = error.details ?? {};
  response.status(error.status).set(headers).json({ message, errors });
};
