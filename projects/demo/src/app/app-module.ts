import { NgModule, provideBrowserGlobalErrorListeners } from '@angular/core';
import { BrowserModule } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';
import { StoreModule } from '@ngrx/store';
import { AuthogonalModule } from 'authogonal';
import { PanelModule } from '../panel/panel-module';
import { App } from './app';
import { authConfig } from './auth/auth-config';
import { routes } from './routes';

@NgModule({
  declarations: [App],
  imports: [
    BrowserModule,
    StoreModule.forRoot(
      {},
      { runtimeChecks: { strictActionSerializability: true, strictStateSerializability: true } },
    ),
    AuthogonalModule.forRoot(authConfig),
    RouterModule.forRoot(routes, { bindToComponentInputs: true }),
    PanelModule,
  ],
  providers: [provideBrowserGlobalErrorListeners()],
  bootstrap: [App],
})
export class AppModule {}
