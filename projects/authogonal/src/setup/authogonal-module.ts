import { type ModuleWithProviders, NgModule } from '@angular/core';
import {
  AuthIf,
  type AuthogonalConfig,
  type AuthogonalConfigFactory,
  type AuthogonalWiring,
} from 'authogonal/signals';
import { provideAuthogonal } from './provide-authogonal';

/**
 * Import `AuthogonalModule.forRoot(…)` once, in the root module. In other modules, import
 * `AuthogonalModule` alone to use `*authIf`.
 */
@NgModule({ imports: [AuthIf], exports: [AuthIf] })
export class AuthogonalModule {
  /** `provideAuthogonal`, for an app with a root module. */
  static forRoot<U>(
    config: AuthogonalConfig<U> | AuthogonalConfigFactory<U>,
    wiring?: AuthogonalWiring,
  ): ModuleWithProviders<AuthogonalModule> {
    return { ngModule: AuthogonalModule, providers: [provideAuthogonal(config, wiring)] };
  }
}
