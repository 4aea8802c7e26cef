import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal';
import { firstValueFrom } from 'rxjs';
import type { AppUser } from '../auth/app-user';
import { ConflictNote } from '../forms/conflict-note';
import { Draft } from '../forms/draft';
import { Field } from '../forms/field';
import { FormAlert } from '../forms/form-alert';
import { Submission } from '../forms/submission';

/** It needs no code for expiry: if the session has ended, the save waits for the next login. */
@Component({
  selector: 'app-details-form',
  imports: [ConflictNote, Field, FormAlert, FormsModule],
  templateUrl: './details-form.html',
})
export class DetailsForm {
  readonly #auth = injectAuth();
  readonly #http = inject(HttpClient);
  protected readonly name = new Draft(() => this.#auth.user()?.name ?? '');
  protected readonly bio = new Draft(() => this.#auth.user()?.bio ?? '');
  protected readonly submission = new Submission();

  protected save(): void {
    void this.submission.run(async () => {
      const saved = await this.#send();
      await this.#auth.updateSession({ user: { ...this.#auth.user(), ...saved } });
      this.name.markSaved();
      this.bio.markSaved();
    });
  }

  async #send(): Promise<AppUser> {
    const body = {
      name: this.name.text(),
      bio: this.bio.text(),
      // The server answers 409 if it has other texts than these, which this tab has never shown.
      expected: { name: this.name.saved(), bio: this.bio.saved() },
    };
    try {
      return await firstValueFrom(this.#http.patch<AppUser>('/api/me', body));
    } catch (failure) {
      const isConflict = failure instanceof HttpErrorResponse && failure.status === 409;
      if (isConflict) await this.#auth.reloadUser();
      throw failure;
    }
  }
}
