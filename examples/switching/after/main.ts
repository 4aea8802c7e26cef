import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { provideAuthogonal } from 'authogonal/signals';
import { App } from './app';
import { authConfig } from './auth/config';
import { routes } from './routes';

bootstrapApplication(App, {
  providers: [provideAuthogonal(authConfig), provideRouter(routes)],
}).catch(console.error);
