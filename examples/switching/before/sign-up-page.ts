import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Router } from '@angular/router';
import { ErrorList, type FormError } from '../shared/error-list';
import { UserService } from './auth/user-service';
import { toFormError } from './form-error';

@Component({
  selector: 'app-sign-up-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/sign-up-page.html',
})
export class SignUpPage {
  readonly #auth = inject(UserService);
  readonly #router = inject(Router);
  protected readonly error = signal<FormError | null>(null);

  protected async submit(user: object): Promise<void> {
    try {
      await this.#auth.signUp(user);
      await this.#router.navigateByUrl('/');
    } catch (failure) {
      this.error.set(toFormError(failure));
    }
  }
}
