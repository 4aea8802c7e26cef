import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, { globalSetup: './set-up.ts', expect: { timeout: 20_000 } });
