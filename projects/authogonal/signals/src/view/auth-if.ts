import {
  computed,
  Directive,
  effect,
  inject,
  input,
  TemplateRef,
  untracked,
  ViewContainerRef,
} from '@angular/core';
import type { AuthenticationState, RegisteredUser } from 'authogonal/core';
import { injectAuth } from '../state/inject-auth';
import { passesTest } from '../state/passes-test';

/** The template context of `*authIf`. */
export interface AuthIfContext<U> {
  /** The signed-in user, else null. */
  readonly $implicit: U | null;
}

/**
 * Shows content by status, or by a test on the signed-in user. While the status is `unknown`,
 * it shows neither that nor the else template, unless the condition is `'unknown'`.
 *
 * ```html
 * <a *authIf="isAdmin; else plain; let user">{{ user?.name }}</a>
 * <a *authIf="'anonymous'">Sign in</a>
 * ```
 */
@Directive({ selector: '[authIf]' })
export class AuthIf<U = RegisteredUser<Record<string, unknown>>> {
  /** A status, or a test on the signed-in user. */
  readonly authIf = input.required<AuthenticationState<U>['status'] | ((user: U) => boolean)>();
  /** The template to show when the condition is false. */
  readonly authIfElse = input<TemplateRef<unknown> | null>(null);

  constructor() {
    const { status, user, sessionId } = injectAuth<U>();
    const content = inject<TemplateRef<unknown>>(TemplateRef);
    const container = inject(ViewContainerRef);
    const context: AuthIfContext<U> = {
      get $implicit() {
        return user();
      },
    };

    const template = computed(() => {
      const condition = this.authIf();
      const holds =
        typeof condition === 'function'
          ? status() === 'authenticated' && passesTest(condition, user()!)
          : condition === status();
      if (holds) return content;
      return status() === 'unknown' ? null : this.authIfElse();
    });

    effect(() => {
      const shown = template();
      sessionId(); // The next user gets fresh components.
      untracked(() => {
        container.clear();
        if (shown) container.createEmbeddedView(shown, context);
      });
    });
  }

  /** Gives `let user` its type in the template. */
  static ngTemplateContextGuard<U>(
    _directive: AuthIf<U>,
    _context: unknown,
  ): _context is AuthIfContext<U> {
    return true;
  }
}
