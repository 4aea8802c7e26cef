import { after, before, describe } from 'node:test';
import { itWorks } from './journeys';
import { type App, newApp } from './new-app';
import { gitUrl } from './sources';

describe('a new Angular 21 NgModule app with zone.js, installed by Git URL', () => {
  let app: App;
  before(async () => {
    app = await newApp({
      angular: 21,
      ngNew: ['--no-standalone', '--no-zoneless', '--no-ssr'],
      source: gitUrl,
      ngAdd: [],
      routes: 'app-routing-module.ts',
    });
  });
  after(() => app?.close());

  itWorks(() => app, '/login');
});
