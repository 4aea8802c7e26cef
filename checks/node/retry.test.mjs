// Runs the two retry examples of docs/redux.md, exactly as they stand there.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { describe, it } from 'node:test';
import * as core from 'authogonal/core';
import { restBackend } from 'authogonal/rest';
import * as axios from 'axios';
import { transformSync } from 'esbuild';
import express from 'express';
import { examplesIn, readPage } from '../dist/markdown.mjs';

/** The exports of the block that opens with this file name. Its './auth' gives `manager`. */
function load(file, manager) {
  const blocks = examplesIn(readPage('docs/redux.md'));
  const { code } = blocks.find((block) => block.code.startsWith(`// ${file}\n`));
  const imports = {
    './auth': { manager },
    'authogonal/core': core,
    axios: { ...axios, __esModule: true },
  };
  const module = {};
  const script = transformSync(code, { loader: 'ts', format: 'cjs' }).code;
  new Function('module', 'require', script)(module, (name) => imports[name]);
  return module.exports;
}

/** An API that anyone can sign in to, and that notes in whose name each write is made. */
async function startApi() {
  const api = { users: new Map(), writes: [], sends: 0, refreshes: 0, beforeWrite: undefined };
  const userOf = ({ headers }) => api.users.get(headers.authorization);
  function issue(user) {
    const accessToken = randomUUID();
    api.users.set(`Bearer ${accessToken}`, user);
    return { accessToken, refreshToken: user };
  }

  const server = express()
    .use(express.json())
    .post('/login', ({ body }, response) => response.json(issue(body.username)))
    .post('/refresh', ({ body }, response) => {
      api.refreshes++;
      response.json(issue(body.refreshToken));
    })
    .get('/me', (request, response) => response.json({ id: userOf(request) }))
    .post('/api/notes', async (request, response) => {
      api.sends++;
      await api.beforeWrite?.();
      if (userOf(request)) api.writes.push(userOf(request));
      response.sendStatus(userOf(request) ? 204 : 401);
    })
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(api, { server, url: `http://127.0.0.1:${server.address().port}` });
}

const EXAMPLES = { 'api.ts': 'api', 'send.ts': 'send' };

for (const [file, exported] of Object.entries(EXAMPLES)) {
  async function setUp(test) {
    const api = await startApi();
    const { url } = api;
    const manager = core
      .newAccessManagerBuilder()
      .setBackend(
        restBackend({ login: `${url}/login`, refresh: `${url}/refresh`, user: `${url}/me` }),
      )
      .setApiUrls([`${url}/api`])
      .build();
    test.after(() => {
      manager.dispose();
      api.server.close().closeAllConnections();
    });
    const send = load(file, manager)[exported];
    return {
      api,
      logIn: (userId) =>
        manager.manualLogin(core.createLoginCredentials({ userId, password: 'x' })),
      save: () => send({ method: 'POST', url: `${url}/api/notes`, data: {}, proxy: false }),
    };
  }

  describe(`the Redux page's ${file}`, () => {
    it('renews a refused token, and makes the write once', async (test) => {
      const { api, logIn, save } = await setUp(test);
      await logIn('ada');
      api.users.clear();
      await save();
      assert.deepEqual([api.writes, api.refreshes], [['ada'], 1]);
    });

    it("never makes ada's write as bob", async (test) => {
      const { api, logIn, save } = await setUp(test);
      await logIn('ada');
      api.users.clear();
      api.beforeWrite = () => logIn('bob');
      await assert.rejects(save(), { code: 'session-changed' });
      assert.deepEqual([api.writes, api.sends], [[], 1]);
    });

    it("never makes a guest's write as bob", async (test) => {
      const { api, logIn, save } = await setUp(test);
      api.beforeWrite = () => logIn('bob');
      await assert.rejects(save(), { status: 401 });
      assert.deepEqual([api.writes, api.sends], [[], 1]);
    });

    it('gives the caller the 401 when the retry is refused too', async (test) => {
      const { api, logIn, save } = await setUp(test);
      await logIn('ada');
      api.beforeWrite = () => api.users.clear();
      await assert.rejects(save(), { status: 401 });
      assert.deepEqual([api.sends, api.refreshes], [2, 1]);
    });
  });
}
