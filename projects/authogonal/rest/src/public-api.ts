export type {
  ChallengeAnswer,
  RestBackendOptions,
  RestChallenge,
  RestEndpoint,
  RestReply,
  RestUserSource,
  RestXsrf,
} from './config/options';
export type { TokenFields } from './replies/fields';
export { readTokenReply, type TokenReplyOptions } from './replies/read-token-reply';
export { restBackend } from './rest-backend';
export { createCookieCredentials } from './session/cookie-credentials';
