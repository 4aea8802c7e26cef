// Serves the built app in the current folder, with the API on the same origin, and prints its URL.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { startApi } from '../node/api.mjs';

const [browser, server] = [resolve('dist/shop/browser'), resolve('dist/shop/server/server.mjs')];
const handlers = existsSync(server)
  ? [(await import(pathToFileURL(server))).reqHandler]
  : [express.static(browser), (_, response) => response.sendFile('index.html', { root: browser })];

console.log((await startApi(...handlers)).url);
// The pipe closes however the test ends.
process.stdin.on('close', () => process.exit()).resume();
