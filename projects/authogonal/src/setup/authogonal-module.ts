import { type ModuleWithProviders, NgModule } from '@angular/core';
import { AuthIf } from '../view/auth-if';
import type {
  AuthogonalConfig,
  AuthogonalConfigFactory,
  AuthogonalWiring,
} from '../runtime/config';
import { provideAuthogonal } from './provide-authogonal';

/** Import `forRoot(…)` once, in the root module. Other modules import it plain, for `*authIf`. */
@NgModule({ imports: [AuthIf], exports: [AuthIf] })
export class AuthogonalModule {
  static forRoot<U>(
    config: (AuthogonalConfig<U> & AuthogonalWiring) | AuthogonalConfigFactory<U>,
    wiring?: AuthogonalWiring,
  ): ModuleWithProviders<AuthogonalModule> {
    return { ngModule: AuthogonalModule, providers: [provideAuthogonal(config, wiring)] };
  }
}
