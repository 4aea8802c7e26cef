import { Component } from '@angular/core';
import { RouterLink } from '@angular/router';
import { LoginForm } from './login-form';

/** It never navigates: once someone is signed in, Authogonal leads on to the return URL. */
@Component({
  selector: 'app-login-page',
  imports: [LoginForm, RouterLink],
  template: `
    <div class="card narrow stack">
      <h1>Sign in</h1>
      <app-login-form />
      <p class="muted">
        New here? <a routerLink="/sign-up" queryParamsHandling="preserve">Create an account</a>
      </p>
    </div>
  `,
})
export class LoginPage {}
