/** How a request has fared so far. */
export interface History {
  readonly hasRetried: boolean;
  readonly hasSteppedUp: boolean;
  readonly resends: number;
}

export const FIRST_SEND: History = { hasRetried: false, hasSteppedUp: false, resends: 0 };

/** A server may ask for a new proof both before and after the renewal. */
const MOST_RESENDS = 2;

export interface ResponseFacts extends History {
  readonly status: number;
  readonly renewOn: readonly number[];
  /** Whether a redirect led outside `apiUrls`, where the token did not go. */
  readonly isForeign: boolean;
  readonly isRedirectedToPage: boolean;
  /** Whether the server wants a stronger login, not a newer token (RFC 9470). */
  readonly wantsStepUp: boolean;
  /** Whether the back end wants the request sent again with new headers. */
  readonly wantsResend: boolean;
  /** Whether the session's death may show as something other than a 401. */
  readonly mayDieQuietly: boolean;
  readonly hasNewerToken: boolean;
  /** Whether a retry has just been refused too. */
  readonly isCoolingDown: boolean;
}

export type Reaction =
  | 'deliver'
  | 'resend'
  /** Once more, with the token that has come since. */
  | 'retry'
  | 'renew-and-retry'
  | 'step-up'
  // With each of these too, the caller gets the response.
  | 'check-user'
  | 'refused-again'
  | 'cooling-down';

/** What an API response means for its request and for the session. */
export function decideResponse(facts: ResponseFacts): Reaction {
  const { status, hasRetried, hasNewerToken } = facts;
  if (facts.isRedirectedToPage && status < 300)
    return facts.mayDieQuietly ? 'check-user' : 'deliver';
  if (facts.isForeign) return 'deliver';
  if (facts.wantsResend) return facts.resends < MOST_RESENDS ? 'resend' : 'deliver';

  if (facts.wantsStepUp) {
    if (facts.hasSteppedUp) return 'deliver';
    return hasNewerToken && !hasRetried ? 'retry' : 'step-up';
  }
  if (facts.renewOn.includes(status)) {
    if (hasRetried) return 'refused-again';
    if (hasNewerToken) return 'retry';
    return facts.isCoolingDown ? 'cooling-down' : 'renew-and-retry';
  }
  const isSuspicious = status === 401 || status === 403;
  return isSuspicious && facts.mayDieQuietly ? 'check-user' : 'deliver';
}
