import { Component, computed } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal';
import { Autofocus } from '../autofocus';

@Component({
  selector: 'app-code-form',
  imports: [Autofocus, FormsModule],
  template: `
    <form class="stack" ngNativeValidate (ngSubmit)="submit(code)">
      <p class="muted">Enter the six digits from your authenticator app.</p>
      <label class="field">
        One-time code
        <input #code autocomplete="one-time-code" inputmode="numeric" required appAutofocus />
      </label>
      <button class="primary" [attr.aria-disabled]="pending()">
        {{ pending() ? 'Checking…' : 'Verify' }}
      </button>
      <button type="button" (click)="auth.cancelLogin()">Cancel</button>
    </form>
  `,
})
export class CodeForm {
  protected readonly auth = injectAuth();
  protected readonly pending = computed(() => this.auth.pending() === 'login');

  protected async submit(code: HTMLInputElement): Promise<void> {
    const signedIn = await this.auth.answerChallenge(code.value.replace(/\s/g, ''));
    if (!signedIn) code.select();
  }
}
