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
export { readErrorReply } from './replies/read-error-reply';
export { readTokenReply, type TokenReplyOptions } from './replies/read-token-reply';
export { restBackend } from './rest-backend';
export { createCookieCredentials } from './session/cookie-credentials';
export { createReplyCredentials } from './session/reply-credentials';
