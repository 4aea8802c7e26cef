// Servers that cannot be installed here. These tests show only what their recipes send, and how
// the library reads the replies that the servers' source gives.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, test } from '@playwright/test';
import cookieParser from 'cookie-parser';
import express, { type Express } from 'express';
import { useLab } from './lab';
import type { Server } from './launch';
import { PASSWORD } from './visitor';

async function listen(app: Express): Promise<Server> {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    control: async () => '',
    close: () => server.close().closeAllConnections(),
  };
}

/** `formLogin`, `rememberMe` and `csrf.spa()`, where `ng serve` answers the redirects to /login. */
function springSecurity(): Express {
  const app = express().use(cookieParser(), express.urlencoded());
  app.use(({ cookies, headers, method }, response, next) => {
    if (!cookies['XSRF-TOKEN']) response.cookie('XSRF-TOKEN', crypto.randomUUID());
    const hasToken = cookies['XSRF-TOKEN'] && headers['x-xsrf-token'] === cookies['XSRF-TOKEN'];
    if (method === 'GET' || hasToken) next();
    else response.status(403).json({ error: 'Forbidden' });
  });
  app.get('/login', (_, response) => void response.status(404).end());
  app.post('/login', ({ body }, response) => {
    if (body.password !== PASSWORD) return response.redirect('/login?error');
    if (body['remember-me'] === 'true') {
      response.cookie('remember-me', body.username, { httpOnly: true, maxAge: 3_600_000 });
    }
    response.cookie('JSESSIONID', body.username, { httpOnly: true });
    response.clearCookie('XSRF-TOKEN').redirect('/');
  });
  app.post('/logout', (_, response) => {
    for (const name of ['JSESSIONID', 'remember-me', 'XSRF-TOKEN']) response.clearCookie(name);
    response.redirect('/login?logout');
  });
  return app.use('/api', ({ cookies }, response) => {
    const username = cookies['JSESSIONID'] ?? cookies['remember-me'];
    if (username) response.json({ username });
    else response.redirect('/login');
  });
}

function sanctum(tokens: Set<string>): Express {
  const app = express().use(express.json());
  app.post('/sanctum/token', (_, response) => {
    const token = `1|${crypto.randomUUID()}`;
    tokens.add(`Bearer ${token}`);
    response.send(token);
  });
  return app.use('/api', ({ headers: { authorization = '' }, path }, response) => {
    if (!tokens.has(authorization)) response.status(401).json({ message: 'Unauthenticated.' });
    else if (path === '/logout') response.json(tokens.delete(authorization));
    else response.json({ id: 1, username: 'ada' });
  });
}

export function describeStandIns(): void {
  test.describe('a stand-in for Spring Security', () => {
    const recipe = 'Spring Security';
    const { visit, signedIn, restart } = useLab({ recipe, launch: () => listen(springSecurity()) });

    test('a guest is anonymous, and a wrong password is named', async () => {
      const guest = await visit();
      await guest.expectAnonymous();
      expect(await guest.logIn('ada', 'wrong-horse')).toBe(false);
      await guest.expectAnonymous('invalid-credentials');
    });

    test('a login is remembered, writes, and logs out', async () => {
      const ada = await restart(await signedIn());
      expect(await ada.whoAmI('POST')).toBe('ada');
      await ada.logOut();
      await expect.poll(() => ada.hasWorkingCookie()).toBe(false);
    });
  });

  test.describe("a stand-in for Sanctum's API tokens", () => {
    const tokens = new Set<string>();
    const recipe = 'Laravel Sanctum, API tokens';
    const { signedIn } = useLab({ recipe, launch: () => listen(sanctum(tokens)) });

    test('a logout deletes the token', async () => {
      const ada = await signedIn();
      expect(tokens.size).toBe(1);
      await ada.logOut();
      await expect.poll(() => tokens.size).toBe(0);
    });
  });
}
