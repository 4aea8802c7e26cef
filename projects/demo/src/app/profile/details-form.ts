import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal';
import { firstValueFrom } from 'rxjs';
import type { AppUser } from '../auth/app-user';
import { Field } from '../forms/field';
import { FormAlert } from '../forms/form-alert';
import { Submission } from '../forms/submission';

/** It knows nothing of expiry: a save that meets a dead session just takes until the next login. */
@Component({
  selector: 'app-details-form',
  imports: [Field, FormAlert, FormsModule],
  template: `
    <form #form="ngForm" class="card stack" ngNativeValidate (ngSubmit)="save(form.value)">
      <h2>Details</h2>
      <app-form-alert [error]="submission.error()" />
      <app-field label="Your name" [errors]="submission.errorsOf('name')">
        <input name="name" autocomplete="name" required [ngModel]="auth.user()?.name" />
      </app-field>
      <app-field label="About you" [errors]="submission.errorsOf('bio')">
        <textarea name="bio" rows="6" [ngModel]="auth.user()?.bio"></textarea>
      </app-field>
      <div class="row">
        <button class="primary" [attr.aria-disabled]="submission.pending()">Save</button>
        <p class="muted" role="status">{{ submission.succeeded() ? 'Saved.' : '' }}</p>
      </div>
    </form>
  `,
})
export class DetailsForm {
  readonly #http = inject(HttpClient);
  protected readonly auth = injectAuth();
  protected readonly submission = new Submission();

  protected save(changes: object): void {
    void this.submission.run(async () => {
      const saved = await firstValueFrom(this.#http.patch<AppUser>('/api/me', changes));
      return this.auth.updateSession({ user: { ...this.auth.user(), ...saved } });
    });
  }
}
