import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { createReplyCredentials } from 'authogonal/rest';
import { injectAuth } from 'authogonal/signals';
import { firstValueFrom } from 'rxjs';
import { ErrorList, type FormError } from '../shared/error-list';
import { toFormError } from './form-error';

@Component({
  selector: 'app-sign-up-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/sign-up-page.html',
})
export class SignUpPage {
  readonly #auth = injectAuth();
  readonly #http = inject(HttpClient);
  protected readonly error = signal<FormError | null>(null);

  protected async submit(user: object): Promise<void> {
    try {
      const reply = await firstValueFrom(this.#http.post('/api/users', { user }));
      await this.#auth.login(createReplyCredentials(reply, { remember: true }));
      this.error.set(this.#auth.error());
    } catch (failure) {
      this.error.set(toFormError(failure));
    }
  }
}
