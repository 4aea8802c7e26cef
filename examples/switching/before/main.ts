import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { inject, provideAppInitializer } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { App } from './app';
import { tokenInterceptor } from './auth/token-interceptor';
import { UserService } from './auth/user-service';
import { routes } from './routes';

bootstrapApplication(App, {
  providers: [
    provideHttpClient(withInterceptors([tokenInterceptor])),
    provideAppInitializer(() => inject(UserService).restore()),
    provideRouter(routes),
  ],
}).catch(console.error);
