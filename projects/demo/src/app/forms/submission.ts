import { signal } from '@angular/core';
import { type FormError, fromFailure } from './form-error';

/** The state of a form that makes a call of its own. */
export class Submission {
  readonly pending = signal(false);
  readonly succeeded = signal(false);
  readonly error = signal<FormError | null>(null);

  /** Runs one piece of work at a time. It resolves false where the person backed out. */
  async run(work: () => Promise<unknown>): Promise<void> {
    if (this.pending()) return;
    this.pending.set(true);
    this.succeeded.set(false);
    this.error.set(null);
    try {
      this.succeeded.set((await work()) !== false);
    } catch (failure) {
      this.error.set(fromFailure(failure));
    } finally {
      this.pending.set(false);
    }
  }

  errorsOf(field: string): string[] | undefined {
    return this.error()?.fields?.[field];
  }
}
