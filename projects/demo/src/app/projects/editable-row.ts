import { Component, input, linkedSignal, output, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Autofocus } from '../autofocus';
import { ConflictNote } from '../forms/conflict-note';
import { FormAlert } from '../forms/form-alert';
import type { FormError } from '../forms/form-error';

/** `edited` and `kept` look like `idle`, but give the focus back to the button that was pressed. */
type Mode = 'idle' | 'editing' | 'edited' | 'confirming' | 'kept';

/** Shows its content beside buttons to edit it, and to delete it after a confirmation. */
@Component({
  selector: 'app-editable-row',
  imports: [Autofocus, ConflictNote, FormAlert, FormsModule],
  templateUrl: './editable-row.html',
  styleUrl: './editable-row.css',
})
export class EditableRow {
  readonly text = input.required<string>();
  /** Why the last change to this row failed. */
  readonly error = input<FormError | null>(null);
  readonly edit = output<string>();
  readonly delete = output();

  /** The text when the editor opened. If `text` differs from it, another tab has saved. */
  protected readonly original = signal('');
  #sent: string | undefined;

  /** The editor closes only when its own text arrives, so a failed save loses nothing. */
  protected readonly mode = linkedSignal<string, Mode>({
    source: this.text,
    computation: (text, before) => {
      const mode = before?.value ?? 'idle';
      return mode === 'editing' && text === this.#sent ? 'edited' : mode;
    },
  });

  protected openEditor(): void {
    this.#sent = undefined;
    this.original.set(this.text());
    this.mode.set('editing');
  }

  protected save(typed: string): void {
    this.#sent = typed.trim();
    if (this.#sent === this.text()) this.mode.set('edited');
    else this.edit.emit(this.#sent);
  }

  protected confirmDelete(): void {
    this.mode.set('kept');
    this.delete.emit();
  }
}
