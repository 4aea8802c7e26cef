import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, { globalSetup: './build.ts' });
