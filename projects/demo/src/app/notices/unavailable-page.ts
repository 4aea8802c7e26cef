import { Component } from '@angular/core';
import { injectAuth } from 'authogonal';

@Component({
  selector: 'app-unavailable-page',
  template: `
    <div class="card narrow stack">
      <h1>The server is not answering</h1>
      <p class="muted">
        You have not been signed out. This page carries on by itself when the server is back.
      </p>
      <button type="button" (click)="auth.logout()">Sign out</button>
    </div>
  `,
})
export class UnavailablePage {
  protected readonly auth = injectAuth();
}
