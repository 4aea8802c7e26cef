import { mergeApplicationConfig } from '@angular/core';
import { provideServerRendering, withRoutes } from '@angular/ssr';
import { provideServerSession } from 'authogonal/ssr';
import { appConfig } from './app.config';
import { serverRoutes } from './app.routes.server';
import { variant } from './variant';

const { apiOrigin } = variant;

export const config = mergeApplicationConfig(appConfig, {
  providers: [
    provideServerRendering(withRoutes(serverRoutes)),
    apiOrigin ? provideServerSession({ apiOrigin }) : [],
  ],
});
