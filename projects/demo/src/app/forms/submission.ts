import { signal } from '@angular/core';
import { AuthError } from 'authogonal';
import { afterEdit, type FormError, fromFailure } from './form-error';

/** The state of a form that makes a call of its own. */
export class Submission {
  readonly pending = signal(false);
  readonly succeeded = signal(false);
  readonly error = signal<FormError | null>(null);
  #isEditedSinceSent = false;

  /** Runs one piece of work at a time. The work resolves to false if the person cancelled it. */
  async run(work: () => Promise<unknown>): Promise<void> {
    if (this.pending()) return;
    this.pending.set(true);
    this.succeeded.set(false);
    this.error.set(null);
    this.#isEditedSinceSent = false;
    try {
      const isDone = (await work()) !== false;
      this.succeeded.set(isDone && !this.#isEditedSinceSent);
    } catch (failure) {
      // The failure of an earlier session is not for the person who is here now.
      const isStale = failure instanceof AuthError && failure.code === 'session-changed';
      if (!isStale) this.error.set(fromFailure(failure));
    } finally {
      this.pending.set(false);
    }
  }

  /** Bind it to the form's `input` event. A message about the old values would mislead. */
  onEdit(event: Event): void {
    this.#isEditedSinceSent = true;
    this.succeeded.set(false);
    this.error.update((error) => afterEdit(error, event));
  }

  errorsOf(field: string): string[] | undefined {
    return this.error()?.fields?.[field];
  }
}
