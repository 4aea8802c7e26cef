import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import {
  type PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
  startAuthentication,
  startRegistration,
} from '@simplewebauthn/browser';
import { injectAuth, skipAuth } from 'authogonal';
import { firstValueFrom } from 'rxjs';
import { LOGIN_API } from './login-api';

/** SimpleWebAuthn talks to the device. Authogonal only gets the session that comes of it. */
@Injectable({ providedIn: 'root' })
export class Passkeys {
  readonly #auth = injectAuth();
  readonly #http = inject(HttpClient);
  readonly #api = inject(LOGIN_API);

  async add(): Promise<void> {
    const asking = this.#http.post<CreationOptions>('/api/me/passkeys/options', {});
    const answer = await startRegistration({ optionsJSON: await firstValueFrom(asking) });
    await firstValueFrom(this.#http.post('/api/me/passkeys', answer));
  }

  /** Someone who is signing in again can use only a passkey of their own. */
  async signIn(remember: boolean): Promise<boolean> {
    const username = this.#auth.user()?.id;
    const optionsJSON = await this.#post<RequestOptions>('passkey/options', { username });
    const answer = await startAuthentication({ optionsJSON });
    const reply = await this.#post<object>('passkey', { answer, remember });
    return this.#auth.login(this.#api.toCredentials(reply, remember));
  }

  /** After an expiry, API requests wait for a login. These are that login, so they must not. */
  #post<T>(path: string, body: object): Promise<T> {
    const url = `${this.#api.base}/${path}`;
    return firstValueFrom(this.#http.post<T>(url, body, { context: skipAuth() }));
  }
}
