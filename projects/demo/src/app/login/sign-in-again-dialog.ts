import { afterRenderEffect, Component, type ElementRef, viewChild } from '@angular/core';
import { injectReauthentication } from 'authogonal';
import { LoginForm } from './login-form';

/** The browser's own modal dialog, which holds the focus and gives it back. */
@Component({
  selector: 'app-sign-in-again-dialog',
  imports: [LoginForm],
  templateUrl: './sign-in-again-dialog.html',
  styleUrl: './sign-in-again-dialog.css',
})
export class SignInAgainDialog {
  protected readonly again = injectReauthentication();
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');

  constructor() {
    afterRenderEffect(() => this.followRequest());
  }

  /** Also runs when the browser closes the dialog unasked, as a second Escape makes it do. */
  protected followRequest(): void {
    const dialog = this.dialog().nativeElement;
    if (!this.again.request()) dialog.close();
    else if (!dialog.open) dialog.showModal();
  }

  /** Giving up after an expiry discards the page, which is too much for a stray Escape. */
  protected onEscape(event: Event): void {
    event.preventDefault();
    if (this.again.request()?.reason === 'step-up') this.again.cancel();
  }
}
