// This folder is for the demo only. What is worth copying is in ../app.
import { inject, NgModule, provideEnvironmentInitializer } from '@angular/core';
import { ActionHistory } from './action-history';
import { LoginHint } from './login-hint';
import { Panel } from './panel';
import { provideChosenLoginApi } from './sign-in-mode';

@NgModule({
  imports: [LoginHint, Panel],
  exports: [LoginHint, Panel],
  providers: [
    provideChosenLoginApi(),
    // Made early, so that it sees start-up's first action.
    provideEnvironmentInitializer(() => inject(ActionHistory)),
  ],
})
export class PanelModule {}
