import { Component, inject } from '@angular/core';
import { injectReauthentication } from 'authogonal';
import { Passkeys } from '../auth/passkeys';
import { FormAlert } from '../forms/form-alert';
import { Submission } from '../forms/submission';

/** Step-up by the app's choice: it asks first, however recent the login is. */
@Component({
  selector: 'app-passkey-card',
  imports: [FormAlert],
  template: `
    <section class="card stack">
      <h2>Passkeys</h2>
      <p class="muted">Sign in with your fingerprint, face or PIN.</p>
      <app-form-alert [error]="submission.error()" />
      <div class="row">
        <button type="button" [attr.aria-disabled]="submission.pending()" (click)="add()">
          Add a passkey
        </button>
        <p class="muted" role="status">{{ submission.succeeded() ? 'Added.' : '' }}</p>
      </div>
    </section>
  `,
})
export class PasskeyCard {
  readonly #again = injectReauthentication();
  readonly #passkeys = inject(Passkeys);
  protected readonly submission = new Submission();

  protected add(): void {
    void this.submission.run(async () => {
      const confirmed = await this.#again.ask();
      if (confirmed) await this.#passkeys.add();
      return confirmed;
    });
  }
}
