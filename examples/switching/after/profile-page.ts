import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Router } from '@angular/router';
import { injectAuth } from 'authogonal/signals';
import { firstValueFrom } from 'rxjs';
import { ErrorList, type FormError } from '../shared/error-list';
import type { UserReply } from '../shared/user';
import { toFormError } from './form-error';

@Component({
  selector: 'app-profile-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/profile-page.html',
})
export class ProfilePage {
  readonly #http = inject(HttpClient);
  readonly #router = inject(Router);
  protected readonly auth = injectAuth();
  protected readonly error = signal<FormError | null>(null);

  protected async submit(changes: object): Promise<void> {
    try {
      const saving = this.#http.put<UserReply>('/api/user', { user: changes });
      const { user } = await firstValueFrom(saving);
      await this.auth.updateSession({ user, tokens: { accessToken: user.token } });
      await this.#router.navigateByUrl('/');
    } catch (failure) {
      this.error.set(toFormError(failure));
    }
  }
}
