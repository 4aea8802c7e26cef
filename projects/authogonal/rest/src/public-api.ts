export type {
  RestChallengeInput,
  RestBackendOptions,
  RestChallenge,
  RestEndpoint,
  RestReply,
  RestUserSource,
  RestXsrf,
  TokenFields,
} from './config/options';
export { readTokenReply, type TokenReplyOptions } from './replies/read-token-reply';
export { restBackend } from './rest-backend';
export { createCookieCredentials } from './session/cookie-credentials';
