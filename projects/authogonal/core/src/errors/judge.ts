import { AuthError, AuthRejection } from './auth-error';
import { type ErrorClassifier, statusOf } from './classify';

/**
 * What a failed call says about the session.
 * - `rejection`: the auth server's own no. The token is erased.
 * - `outage`: no answer from the auth server. The session stays, however long this lasts.
 * - `doubt`: an answer that is neither yes nor no. As an outage, but not for ever.
 * - `unclear`: an error that does not even say whether there was an answer.
 */
export type Verdict = 'rejection' | 'outage' | 'doubt' | 'unclear';

/** Which call is being judged. */
export interface Asked {
  readonly endpoint: 'login' | 'refresh' | 'user' | 'logout';
  /** Whether a cookie holds the session. */
  readonly cookie?: boolean;
}

/** A reply that brought no token or user. `body` is parsed where it was JSON, and else text. */
export interface JudgedReply {
  readonly status: number;
  readonly headers?: { get?(name: string): unknown };
  readonly body?: unknown;
  readonly redirected?: boolean;
}

/** The fields on which HttpClient, fetch, axios and SuperAgent report a failure. */
interface Failure {
  name?: string;
  code?: string;
  crossDomain?: boolean;
  error?: unknown;
  headers?: JudgedReply['headers'];
  response?: { data?: unknown; headers?: JudgedReply['headers'] };
  ɵverdict?: Verdict;
}

const REJECTING = [401, 410, 419, 422, 440, 498];
const REJECTING_UNLESS_PAGE = [400, 403];
const OUTAGE_STATUS = /^(0|408|429|50[234]|52\d)$/;
const OUTAGE_NAME = /^(Type|Timeout|Abort|Network)Error$/;
const NETWORK_CODE = /^E(RR_NETWORK|RR_CANCELED|CONN|TIMEDOUT|NOTFOUND|AI_AGAIN|PIPE|\w+UNREACH)/;

export function judgeReply(reply: JudgedReply, asked: Asked): Verdict {
  const { status, body } = reply;
  if (OUTAGE_STATUS.test(String(status))) return 'outage';
  if (REJECTING.includes(status)) return 'rejection';
  if (REJECTING_UNLESS_PAGE.includes(status)) return isPage(body) ? 'doubt' : 'rejection';
  if (status >= 300) return 'doubt';
  if (asked.endpoint === 'user' && saysNobody(reply, asked)) return 'rejection';
  return saysNo(body) ? 'rejection' : 'doubt';
}

/** Judges whatever a service threw. The app's classifier, then the back end's own verdict, go first. */
export function judgeFailure(error: unknown, asked: Asked, classifier?: ErrorClassifier): Verdict {
  const failure = (error ?? {}) as Failure;
  const given = askClassifier(error, classifier) ?? failure.ɵverdict;
  if (given) return given;
  if (error instanceof AuthRejection) return 'rejection';

  const status = statusOf(error);
  if (status !== undefined) {
    const { response, headers = response?.headers } = failure;
    return judgeReply({ status, headers, body: failure.error ?? response?.data }, asked);
  }
  if (error instanceof AuthError) return error.code === 'unavailable' ? 'outage' : 'doubt';
  const { name = '', code = '', crossDomain } = failure;
  if (name === 'SyntaxError') return 'doubt';
  return OUTAGE_NAME.test(name) || NETWORK_CODE.test(code) || crossDomain ? 'outage' : 'unclear';
}

function askClassifier(error: unknown, classifier?: ErrorClassifier): Verdict | undefined {
  try {
    return classifier?.(error);
  } catch {
    return undefined; // A classifier that throws has no opinion.
  }
}

function isPage(body: unknown): boolean {
  return typeof body === 'string' && body.trimStart().startsWith('<');
}

function saysNobody({ body, redirected }: JudgedReply, { cookie }: Asked): boolean {
  if (body === null) return true;
  const empty = !body || JSON.stringify(body) === '{}';
  return !!cookie && (empty || (!!redirected && isPage(body)));
}

function saysNo(body: unknown): boolean {
  const { ok, success, authenticated, error } = (body ?? {}) as Record<string, unknown>;
  return [ok, success, authenticated].includes(false) || error === 'invalid_grant';
}
