import { afterEveryRender, Directive, ElementRef, inject, input } from '@angular/core';

/** For a list: when the item with the focus is removed, the focus moves to its neighbour. */
@Directive({ selector: '[appKeepFocus]', host: { '(focusin)': 'noteFocusedItem()' } })
export class KeepFocus {
  /** Gets the focus when no item is left. */
  readonly appKeepFocus = input.required<{ focus(): void }>();

  readonly #list = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  #focused: { item: Element; index: number } | undefined;

  constructor() {
    afterEveryRender(() => {
      if (!this.#focused || this.#focused.item.isConnected) return;
      const { index } = this.#focused;
      this.#focused = undefined;
      if (document.activeElement === document.body) this.#focusNear(index);
    });
  }

  protected noteFocusedItem(): void {
    const items = [...this.#list.children];
    const index = items.findIndex((item) => item.contains(document.activeElement));
    const item = items[index];
    this.#focused = item && { item, index };
  }

  #focusNear(index: number): void {
    const neighbour = this.#list.children[index] ?? this.#list.lastElementChild;
    (neighbour?.querySelector('button') ?? this.appKeepFocus()).focus();
  }
}
