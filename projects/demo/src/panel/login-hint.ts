import { Component, inject } from '@angular/core';
import { DemoServer } from './demo-server';

/** What the panel says about signing in, for the dialog that hides the panel. */
@Component({
  selector: 'app-login-hint',
  template: `
    <p class="muted">
      The samples’ password is <code>correct-horse</code>, and Cleo’s code is
      <code data-testid="code">{{ server()?.code }}</code>.
    </p>
  `,
  styles: `
    p {
      padding-top: 1rem;
      font-size: 0.8125rem;
      border-top: 1px solid var(--line);
    }
    code {
      white-space: nowrap;
    }
  `,
})
export class LoginHint {
  protected readonly server = inject(DemoServer).state;
}
