// Serves the named app from dist/, with the API on the same origin, and prints its URL.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { startApi } from '../node/api.mjs';

/** The README's endpoints, and the API's names for them. */
const ALIASES = new Map([
  ['/api/auth/login', '/auth/login'],
  ['/api/auth/refresh', '/auth/refresh'],
  ['/api/auth/logout', '/auth/logout'],
  ['/api/me', '/auth/me'],
]);

function followAlias(request, response, next) {
  if (!ALIASES.has(request.url)) return next();
  request.url = ALIASES.get(request.url);
  return request.app.handle(request, response);
}

const built = resolve('dist', process.argv[2]);
const [browser, server] = [resolve(built, 'browser'), resolve(built, 'server/server.mjs')];
const handlers = existsSync(server)
  ? [(await import(pathToFileURL(server))).reqHandler]
  : [express.static(browser), (_, response) => response.sendFile('index.html', { root: browser })];

console.log((await startApi(followAlias, ...handlers)).url);
// The pipe closes however the test ends.
process.stdin.on('close', () => process.exit()).resume();
