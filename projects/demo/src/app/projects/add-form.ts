import { Component, input, model, output } from '@angular/core';
import { FormsModule } from '@angular/forms';

@Component({
  selector: 'app-add-form',
  imports: [FormsModule],
  template: `
    <form ngNativeValidate (ngSubmit)="add.emit(text())">
      <input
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
  `,
  styles: `
    form {
      display: flex;
      gap: 0.5rem;
    }
    button {
      flex: none;
    }
  `,
})
export class AddForm {
  readonly label = input.required<string>();
  readonly text = model.required<string>();
  readonly add = output<string>();
}
