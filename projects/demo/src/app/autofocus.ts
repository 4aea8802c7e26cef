import {
  afterNextRender,
  booleanAttribute,
  Directive,
  ElementRef,
  inject,
  input,
} from '@angular/core';

/** The `autofocus` attribute works only once per page load. This works whenever a control appears. */
@Directive({ selector: '[appAutofocus]' })
export class Autofocus {
  readonly appAutofocus = input(true, { transform: booleanAttribute });

  constructor() {
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    afterNextRender(() => {
      if (this.appAutofocus()) nativeElement.focus();
    });
  }
}
