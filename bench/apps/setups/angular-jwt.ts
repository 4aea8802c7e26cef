import { provideHttpClient, withInterceptorsFromDi } from '@angular/common/http';
import { importProvidersFrom } from '@angular/core';
import { JwtModule } from '@auth0/angular-jwt';
import { API_HOST } from '../api';
import type { Setup } from '../shell';
import { TOKEN } from '../token';

const config = { tokenGetter: () => TOKEN, allowedDomains: [API_HOST] };

export const setup: Setup = {
  providers: [
    provideHttpClient(withInterceptorsFromDi()),
    importProvidersFrom(JwtModule.forRoot({ config })),
  ],
};
