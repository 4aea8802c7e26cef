import { Component, Input } from '@angular/core';

export interface FormError {
  readonly message?: string;
  readonly fields?: Record<string, string[]>;
}

@Component({
  selector: 'app-error-list',
  template: `
    <div role="alert">
      @for (line of lines; track $index) {
        <p>{{ line }}</p>
      }
    </div>
  `,
})
export class ErrorList {
  @Input({ required: true }) error: FormError | null = null;

  protected get lines(): string[] {
    if (!this.error) return [];
    const { fields, message = 'Something went wrong.' } = this.error;
    if (!fields) return [message];
    return Object.entries(fields).map(([field, faults]) => `${field} ${faults.join(', ')}`);
  }
}
