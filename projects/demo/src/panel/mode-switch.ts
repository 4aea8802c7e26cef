import { Component } from '@angular/core';
import { injectAuth } from 'authogonal';
import { chosenMode, type Mode, MODE_KEY, MODES } from './sign-in-mode';

@Component({
  selector: 'app-mode-switch',
  host: {
    role: 'group',
    'aria-label': 'Where a password session is kept',
    '(window:storage)': 'follow()',
  },
  template: `
    @for (mode of modes; track mode.id) {
      <button
        type="button"
        [attr.aria-pressed]="mode.id === chosen"
        [disabled]="mode.id !== chosen && auth.isAuthenticated()"
        [title]="auth.isAuthenticated() ? 'Sign out to change this' : ''"
        (click)="choose(mode.id)"
      >
        {{ mode.label }}
      </button>
    }
  `,
  styles: `
    :host {
      display: flex;
      padding: 2px;
      background: var(--surface);
      border-radius: 0.625rem;
    }
    button {
      flex: auto;
      padding: 0.25rem;
      font-size: 0.8125rem;
      border-color: transparent;
    }
    [aria-pressed='true'] {
      background: var(--edge);
    }
  `,
})
export class ModeSwitch {
  protected readonly auth = injectAuth();
  protected readonly modes = MODES;
  protected readonly chosen = chosenMode();

  protected choose(mode: Mode): void {
    localStorage.setItem(MODE_KEY, mode);
    this.follow();
  }

  /** The configuration is read at start-up, so each tab has to start again. */
  protected follow(): void {
    if (chosenMode() !== this.chosen) location.reload();
  }
}
