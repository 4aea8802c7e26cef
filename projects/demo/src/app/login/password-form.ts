import { Component, computed, inject } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal';
import { createOidcCredentials } from 'authogonal/oidc';
import { Autofocus } from '../autofocus';

@Component({
  selector: 'app-password-form',
  imports: [Autofocus, ReactiveFormsModule],
  templateUrl: './password-form.html',
})
export class PasswordForm {
  readonly #auth = injectAuth();
  protected readonly pending = computed(() => this.#auth.pending() === 'login');
  protected readonly form = inject(NonNullableFormBuilder).group({
    userId: '',
    password: '',
    remember: false,
  });

  protected submit(): void {
    if (!this.pending()) void this.#auth.login(this.form.getRawValue());
  }

  protected useSingleSignOn(): void {
    void this.#auth.login(createOidcCredentials({ remember: this.form.value.remember }));
  }
}
