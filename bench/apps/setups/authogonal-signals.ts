import { authGuard, provideAuthogonal } from 'authogonal/signals';
import { ownServices } from '../api';
import type { Setup } from '../shell';

export const setup: Setup = { providers: [provideAuthogonal(ownServices)], guard: authGuard };
