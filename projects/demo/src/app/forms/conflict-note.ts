import { Component, input } from '@angular/core';

/** Shows the text that was saved elsewhere, beside a draft that would replace it. */
@Component({
  selector: 'app-conflict-note',
  template: `
    <p role="alert">
      While you were editing, another tab saved <q>{{ theirs() }}</q>. Saving now replaces that text
      with yours.
    </p>
  `,
  styles: `
    :host {
      display: block;
      padding: 0.625rem 0.875rem;
      background: var(--tint);
      border-radius: 0.5rem;
    }
    q {
      font-weight: 600;
      white-space: pre-wrap;
    }
  `,
})
export class ConflictNote {
  readonly theirs = input.required<string>();
}
