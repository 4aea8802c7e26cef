import { provideHttpClient, withFetch } from '@angular/common/http';
import { NgModule, provideBrowserGlobalErrorListeners } from '@angular/core';
import { BrowserModule } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';
import { StoreModule } from '@ngrx/store';
import { AuthogonalModule, provideReauthentication } from 'authogonal';
import { PanelModule } from '../panel/panel-module';
import { inChosenMode } from '../panel/sign-in-mode';
import { App } from './app';
import { loadAuthConfig } from './auth/auth-config';
import { SignInAgainDialog } from './login/sign-in-again-dialog';
import { OrganisationSwitcher } from './organisation-switcher';
import { routes } from './routes';

/** `PanelModule` and `inChosenMode` are for the demo only: a copy leaves both out. */
@NgModule({
  declarations: [App],
  imports: [
    BrowserModule,
    StoreModule.forRoot(
      {},
      { runtimeChecks: { strictActionSerializability: true, strictStateSerializability: true } },
    ),
    AuthogonalModule.forRoot(() => inChosenMode(loadAuthConfig())),
    RouterModule.forRoot(routes, { bindToComponentInputs: true }),
    OrganisationSwitcher,
    SignInAgainDialog,
    PanelModule,
  ],
  providers: [
    provideBrowserGlobalErrorListeners(),
    // Only with `fetch` does the logout's request outlive the page.
    provideHttpClient(withFetch()),
    provideReauthentication(),
  ],
  bootstrap: [App],
})
export class AppModule {}
