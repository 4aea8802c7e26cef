import { Directive, ElementRef, inject } from '@angular/core';

/**
 * Makes a double click count as one click. The first click often changes the page, and the second
 * would then press whatever has moved under the pointer.
 */
@Directive({ selector: '[appSingleClicks]' })
export class SingleClicks {
  constructor() {
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    nativeElement.addEventListener('click', ignoreIfRepeated, { capture: true });
  }
}

function ignoreIfRepeated(click: MouseEvent): void {
  if (click.detail <= 1) return;
  click.preventDefault();
  click.stopPropagation();
}
