import { computed, signal } from '@angular/core';

/** A field's text. It follows the saved text until the person types, and is then never replaced. */
export class Draft {
  /** `base` is the saved text that the typing began from. */
  readonly #edit = signal<{ text: string; base: string } | null>(null);

  readonly text = computed(() => this.#edit()?.text ?? this.saved());
  /** Whether another tab has saved a different text since the typing began. */
  readonly hasConflict = computed(() => {
    const edit = this.#edit();
    return !!edit && this.saved() !== edit.base && this.saved() !== edit.text;
  });

  constructor(readonly saved: () => string) {}

  type(text: string): void {
    const base = this.#edit()?.base ?? this.saved();
    this.#edit.set(text === this.saved() ? null : { text, base });
  }

  /** Call after this tab's own save. Whatever was typed during the save stays. */
  markSaved(): void {
    const text = this.text();
    this.#edit.set(null);
    this.type(text);
  }
}
