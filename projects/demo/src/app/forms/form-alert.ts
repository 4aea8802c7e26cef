import {
  afterRenderEffect,
  booleanAttribute,
  Component,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import type { FormError } from './form-error';

/** Says what went wrong and what to do next, and scrolls into view to be seen. */
@Component({
  selector: 'app-form-alert',
  host: { '[hidden]': '!error()' },
  template: `
    @if (error(); as error) {
      <p class="error" role="alert">
        {{ lead() }} {{ error.message }}
        @if (error.isTemporary && !guest()) {
          You are still signed in.
        }
        <!-- The wait does not count down: a screen reader would read the alert out each second. -->
        @if (error.retryAfter; as seconds) {
          Try again in {{ seconds }} {{ seconds === 1 ? 'second' : 'seconds' }}.
        } @else if (error.isTemporary) {
          Try again in a moment.
        }
      </p>
    }
  `,
  styles: `
    :host(:not([hidden])) {
      display: block;
      scroll-margin: 1rem;
    }
  `,
})
export class FormAlert {
  readonly error = input.required<FormError | null>();
  /** A first sentence, which says what failed. */
  readonly lead = input('');
  /** For a form whose user has yet to sign in. */
  readonly guest = input(false, { transform: booleanAttribute });

  constructor() {
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    afterRenderEffect(() => {
      const error = this.error();
      // An invalid field takes the focus, which brings its own message into view.
      if (error && !error.fields) nativeElement.scrollIntoView({ block: 'nearest' });
    });
  }
}
