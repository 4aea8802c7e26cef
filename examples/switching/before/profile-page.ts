import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Router } from '@angular/router';
import { ErrorList, type FormError } from '../shared/error-list';
import { UserService } from './auth/user-service';
import { toFormError } from './form-error';

@Component({
  selector: 'app-profile-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/profile-page.html',
})
export class ProfilePage {
  readonly #router = inject(Router);
  protected readonly auth = inject(UserService);
  protected readonly error = signal<FormError | null>(null);

  protected async submit(changes: object): Promise<void> {
    try {
      await this.auth.update(changes);
      await this.#router.navigateByUrl('/');
    } catch (failure) {
      this.error.set(toFormError(failure));
    }
  }
}
