// `authogonal` is the built package here: the checkout's package.json maps the name to dist/.
import { createLoginCredentials, newAccessManagerBuilder } from 'authogonal/core';
import { restBackend } from 'authogonal/rest';
import { ADA, startApi } from './api.mjs';

export const RIGHT = createLoginCredentials(ADA);
export const WRONG = createLoginCredentials({ ...ADA, password: 'wrong-horse' });

/** A manager with an API of its own, both of which end with the test. */
export async function setUp(test) {
  const api = await startApi();
  const endpoints = { login: 'login', refresh: 'refresh', user: 'me', logout: 'logout' };
  for (const name in endpoints) endpoints[name] = `${api.url}/auth/${endpoints[name]}`;
  const manager = newAccessManagerBuilder()
    .setBackend(restBackend(endpoints))
    .setApiUrls([`${api.url}/api`])
    .build();
  test.after(() => {
    manager.dispose();
    api.close();
  });
  return { api, manager };
}

export async function signedIn(test) {
  const { api, manager } = await setUp(test);
  await manager.manualLogin(RIGHT);
  return { api, manager };
}
