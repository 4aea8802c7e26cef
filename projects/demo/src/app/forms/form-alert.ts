import { Component, input } from '@angular/core';
import type { FormError } from './form-error';

@Component({
  selector: 'app-form-alert',
  host: { '[hidden]': '!error()' },
  template: `
    @if (error(); as error) {
      <!-- The wait does not count down: a screen reader would read the alert out each second. -->
      <p class="error" role="alert">
        {{ error.message }}
        @if (error.retryAfter; as seconds) {
          Try again in {{ seconds }} {{ seconds === 1 ? 'second' : 'seconds' }}.
        }
      </p>
    }
  `,
})
export class FormAlert {
  readonly error = input.required<FormError | null>();
}
