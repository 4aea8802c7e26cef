// This folder is for the demo only. What is worth copying is in ../app.
import { inject, NgModule, provideEnvironmentInitializer } from '@angular/core';
import { ActionHistory } from './action-history';
import { Panel } from './panel';

@NgModule({
  imports: [Panel],
  exports: [Panel],
  // Made early, so that it sees start-up's first action.
  providers: [provideEnvironmentInitializer(() => inject(ActionHistory))],
})
export class PanelModule {}
