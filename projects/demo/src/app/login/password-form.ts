import { Component, computed, input, model } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal';
import { Autofocus } from '../autofocus';
import { Field } from '../forms/field';

@Component({
  selector: 'app-password-form',
  imports: [Autofocus, Field, FormsModule],
  templateUrl: './password-form.html',
})
export class PasswordForm {
  /** The server's messages by field. */
  readonly fields = input<Record<string, string[]>>();
  readonly remember = model(false);

  readonly #auth = injectAuth();
  /** Whoever is signing in again. */
  protected readonly knownUser = this.#auth.user()?.id ?? '';
  protected readonly pending = computed(() => this.#auth.pending() === 'login');

  protected submit(userId: string, password: string): void {
    if (!this.pending()) void this.#auth.login({ userId, password, remember: this.remember() });
  }
}
