import { importProvidersFrom } from '@angular/core';
import { authGuard, AuthogonalModule } from 'authogonal';
import { ownServices } from '../api';
import type { Setup } from '../shell';
import { setup as ngrx } from './ngrx';

export const setup: Setup = {
  providers: [ngrx.providers, importProvidersFrom(AuthogonalModule.forRoot(ownServices))],
  guard: authGuard,
};
