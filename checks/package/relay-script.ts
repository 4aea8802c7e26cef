// The relay's service worker, served as docs/relay.md says.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { Script } from 'node:vm';
import { SERVICE_WORKER_SOURCE } from '../../projects/authogonal/core/src/relay/worker-source';
import { CHECKOUT } from './sources';
import type { Site, Workspace } from './workspace';

/** Adds the page's entry to the `assets` of the app `shop`. */
export function addRelayScript(workspace: Workspace) {
  const page = readFileSync(join(CHECKOUT, 'docs/relay.md'), 'utf8');
  const entry = JSON.parse(/^```json\n(.*?)^```/ms.exec(page)![1]!);
  workspace.edit('angular.json', (text) => {
    const config = JSON.parse(text);
    config.projects.shop.architect.build.options.assets.push(entry);
    return JSON.stringify(config, null, 2);
  });
}

export function itServesTheRelayScript(site: () => Site) {
  it("serves the relay's service worker", async () => {
    const response = await fetch(new URL('/auth-relay.js', site().url));
    const script = await response.text();
    assert.match(response.headers.get('content-type') ?? '', /javascript/);
    assert.ok(script.endsWith(SERVICE_WORKER_SOURCE.join('')));
    assert.doesNotThrow(() => new Script(script));
  });
}
