import {
  type AuthenticationResponseJSON,
  generateAuthenticationOptions,
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type WebAuthnCredential,
} from '@simplewebauthn/server';
import { Refusal } from './refusal';
import type { User } from './users';

interface Passkey {
  readonly userId: string;
  readonly credential: WebAuthnCredential;
}

const CHALLENGE_MS = 5 * 60_000;
const ANYONE = Symbol('anyone');

/** Each passkey verifies its user, by a PIN or a fingerprint, so it needs no one-time code. */
export class Passkeys {
  readonly #passkeys = new Map<string, Passkey>();
  /** Who may answer each open challenge. */
  readonly #challenges = new Map<string, string | typeof ANYONE>();
  readonly #expected: { expectedOrigin: string; expectedRPID: string };

  constructor(appOrigin: string) {
    this.#expected = { expectedOrigin: appOrigin, expectedRPID: new URL(appOrigin).hostname };
  }

  async registrationOptions(user: User): Promise<PublicKeyCredentialCreationOptionsJSON> {
    const options = await generateRegistrationOptions({
      rpName: 'Authogonal demo',
      rpID: this.#expected.expectedRPID,
      userName: user.id,
      userDisplayName: user.name,
      excludeCredentials: this.#idsOf(user.id),
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    });
    this.#open(options.challenge, user.id);
    return options;
  }

  async register(userId: string, response: RegistrationResponseJSON): Promise<void> {
    const result = await verifyRegistrationResponse({
      ...this.#expected,
      response,
      expectedChallenge: (challenge) => this.#spend(challenge, userId),
    }).catch(() => undefined);
    const credential = result?.registrationInfo?.credential;
    if (!credential || this.#passkeys.has(credential.id)) {
      throw new Refusal(422, 'That passkey could not be added.');
    }
    this.#passkeys.set(credential.id, { userId, credential });
  }

  /** With a user, only their passkeys will do. */
  async loginOptions(userId?: string): Promise<PublicKeyCredentialRequestOptionsJSON> {
    const options = await generateAuthenticationOptions({
      rpID: this.#expected.expectedRPID,
      userVerification: 'required',
    });
    this.#open(options.challenge, userId ?? ANYONE);
    return options;
  }

  /** Resolves with the id of the passkey's user. */
  async verify(response: AuthenticationResponseJSON | undefined): Promise<string> {
    const refusal = new Refusal(401, 'That passkey was not accepted.');
    const passkey = response && this.#passkeys.get(response.id);
    if (!passkey) throw refusal;
    const { userId, credential } = passkey;
    const result = await verifyAuthenticationResponse({
      ...this.#expected,
      response,
      credential,
      expectedChallenge: (challenge) => this.#spend(challenge, userId),
    }).catch(() => undefined);
    if (!result?.verified) throw refusal;
    credential.counter = result.authenticationInfo.newCounter;
    return userId;
  }

  clear(): void {
    this.#passkeys.clear();
  }

  #idsOf(userId: string): { id: string }[] {
    const own = [...this.#passkeys.values()].filter((passkey) => passkey.userId === userId);
    return own.map(({ credential }) => ({ id: credential.id }));
  }

  #open(challenge: string, owner: string | typeof ANYONE): void {
    this.#challenges.set(challenge, owner);
    setTimeout(() => this.#challenges.delete(challenge), CHALLENGE_MS).unref();
  }

  #spend(challenge: string, userId: string): boolean {
    const owner = this.#challenges.get(challenge);
    this.#challenges.delete(challenge);
    return owner === ANYONE || owner === userId;
  }
}
