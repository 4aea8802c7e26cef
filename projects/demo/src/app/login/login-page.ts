import { Component } from '@angular/core';
import { injectAuth } from 'authogonal';
import { CodeForm } from './code-form';
import { PasswordForm } from './password-form';

/** It never navigates: once someone is signed in, Authogonal leads on to the return URL. */
@Component({
  selector: 'app-login-page',
  imports: [CodeForm, PasswordForm],
  template: `
    <div class="card narrow stack">
      <h1>Sign in</h1>
      @if (auth.error(); as error) {
        <p class="error" role="alert">{{ error.message }}</p>
      }
      @if (auth.challenge()) {
        <app-code-form />
      } @else {
        <app-password-form />
      }
    </div>
  `,
})
export class LoginPage {
  protected readonly auth = injectAuth();
}
