import { Component, input, linkedSignal, output } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Autofocus } from '../autofocus';

/** Shows its content beside buttons to edit and delete it. */
@Component({
  selector: 'app-editable-row',
  imports: [Autofocus, FormsModule],
  templateUrl: './editable-row.html',
  styleUrl: './editable-row.css',
})
export class EditableRow {
  readonly text = input.required<string>();
  readonly edit = output<string>();
  readonly delete = output();

  /** The editor closes when the new text arrives, so a failed save loses nothing. */
  protected readonly editor = linkedSignal<string, 'unused' | 'open' | 'closed'>({
    source: this.text,
    computation: (_text, before) =>
      before?.value === 'open' ? 'closed' : (before?.value ?? 'unused'),
  });

  protected save(text: string): void {
    if (text.trim() === this.text()) this.editor.set('closed');
    else this.edit.emit(text);
  }
}
