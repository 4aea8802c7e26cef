import type { Setup } from '../shell';

export const setup: Setup = { providers: [] };
