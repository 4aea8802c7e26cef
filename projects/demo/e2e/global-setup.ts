import { start } from './start.fixture';

/** Starts one demo for all tests, unless DEMO_URL names one that is running. */
export default async function globalSetup() {
  if (process.env['DEMO_URL']) return undefined;
  // Long enough that no token is renewed unless a test causes it.
  const demo = start({ PORT: '0', ACCESS_TTL: '900' });
  process.env['DEMO_URL'] = await demo.address();
  return async () => {
    demo.process.kill();
    await demo.exitCode;
  };
}
