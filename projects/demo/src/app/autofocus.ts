import { afterNextRender, Directive, ElementRef, inject } from '@angular/core';

/** The `autofocus` attribute works only once per page load. This works whenever a field appears. */
@Directive({ selector: 'input[appAutofocus]' })
export class Autofocus {
  constructor() {
    const { nativeElement } = inject<ElementRef<HTMLInputElement>>(ElementRef);
    afterNextRender(() => nativeElement.focus());
  }
}
