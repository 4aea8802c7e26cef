import { Component, input, output } from '@angular/core';
import { FormAlert } from './form-alert';
import type { FormError } from './form-error';

/** Stands in for data that could not be loaded. */
@Component({
  selector: 'app-load-failure',
  imports: [FormAlert],
  host: { class: 'stack' },
  template: `
    <app-form-alert [lead]="what() + ' could not be loaded.'" [error]="error()" />
    <p><button #button type="button" (click)="tryAgain(button)">Try again</button></p>
  `,
})
export class LoadFailure {
  readonly what = input.required<string>();
  readonly error = input.required<FormError>();
  readonly retry = output();

  protected tryAgain(button: HTMLElement): void {
    // The button is about to go, and the focus would be lost with it.
    button.closest('main')?.focus({ preventScroll: true });
    this.retry.emit();
  }
}
