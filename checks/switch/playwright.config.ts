import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, { workers: 1, timeout: 60_000, expect: { timeout: 20_000 } });
