import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { ActivatedRoute, Router } from '@angular/router';
import { ErrorList, type FormError } from '../shared/error-list';
import { UserService } from './auth/user-service';
import { toFormError } from './form-error';

@Component({
  selector: 'app-login-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/login-page.html',
})
export class LoginPage {
  readonly #auth = inject(UserService);
  readonly #route = inject(ActivatedRoute);
  readonly #router = inject(Router);
  protected readonly error = signal<FormError | null>(null);

  protected async submit(email: string, password: string): Promise<void> {
    try {
      await this.#auth.login(email, password);
      await this.#router.navigateByUrl(this.#route.snapshot.queryParams['returnUrl'] ?? '/');
    } catch (failure) {
      this.error.set(toFormError(failure));
    }
  }
}
