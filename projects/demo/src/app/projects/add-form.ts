import { Component, type ElementRef, input, model, output, viewChild } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { FormAlert } from '../forms/form-alert';
import type { FormError } from '../forms/form-error';

@Component({
  selector: 'app-add-form',
  imports: [FormAlert, FormsModule],
  template: `
    <form ngNativeValidate (ngSubmit)="add.emit(text())">
      <input
        #field
        name="text"
        required
        maxlength="80"
        autocomplete="off"
        [attr.aria-label]="label()"
        [placeholder]="label()"
        [(ngModel)]="text"
      />
      <button>Add</button>
    </form>
    <app-form-alert lead="It was not added." [error]="error()" />
  `,
  styles: `
    form {
      display: flex;
      gap: 0.5rem;
    }
    button {
      flex: none;
    }
    app-form-alert {
      margin-top: 0.5rem;
    }
  `,
})
export class AddForm {
  readonly label = input.required<string>();
  readonly text = model.required<string>();
  readonly error = input<FormError | null>(null);
  readonly add = output<string>();
  private readonly field = viewChild.required<ElementRef<HTMLElement>>('field');

  focus(): void {
    this.field().nativeElement.focus();
  }
}
