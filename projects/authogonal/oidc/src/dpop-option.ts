import type { AuthBackend } from 'authogonal/core';
import type { DPoPHandle } from 'oauth4webapi';

/** The value of the `dpop` option. Its members are internal: do not use them. */
export interface Dpop {
  /** The thumbprint of the stored key, which is `expected` unless that key is gone. */
  ɵkeyId(expected?: string): Promise<string>;
  /** Calls a resource, or else the token endpoint; again if the proof needs a nonce or another time. */
  ɵsend(
    resourceUrl: string | undefined,
    keyId: string,
    request: (handle: DPoPHandle) => Promise<Response>,
  ): Promise<Response>;
  /** How API requests get their proofs. */
  readonly ɵhooks: Pick<AuthBackend<never>, 'authorize' | 'shouldResend'>;
}
