// What the tests of oidc.flows.page.ts share.
import { type Page, test } from '@playwright/test';
import type { FlowSettings } from './oidc.flows.page';
import { startTestProvider, type TestProvider, type TestProviderOptions } from './oidc.provider';
import { expectState } from './scenarios';
import { type ServedPage, servePage } from './serve-page';

export let app: ServedPage;
export let provider: TestProvider;

/** Call at the top of a test file. Each test gets its provider from `open` or `signIn`. */
export function useFlowsApp() {
  test.beforeAll(async () => void (app = await servePage('oidc.flows.page.ts')));
  test.afterAll(() => app.close());
  test.afterEach(() => provider.close());
}

export async function open(
  page: Page,
  settings: Partial<FlowSettings>,
  options?: TestProviderOptions,
) {
  provider = await startTestProvider(app.origin, options);
  app.settings = { issuer: provider.issuer, ...settings };
  await page.goto(app.origin);
  await expectState(page, { status: 'anonymous' });
}

export async function giveName(page: Page, name = 'ada') {
  await page.getByLabel('Username').fill(name);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

export async function signIn(
  page: Page,
  settings: Partial<FlowSettings>,
  options?: TestProviderOptions,
) {
  await open(page, settings, options);
  await clickLogIn(page);
  await giveName(page);
  await expectState(page, { status: 'authenticated', user: { sub: 'ada' } });
}

export const clickLogIn = (page: Page) => page.getByRole('button', { name: 'Log in' }).click();
export const callApi = (page: Page, path = 'ping') =>
  page.evaluate((at) => window.callApi(at), path);
