import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile, Site } from './site';

/** Starts the browser with "Don't allow sites to save data" chosen in its settings. */
export async function blockStorage(site: Site, profile: Profile): Promise<void> {
  mkdirSync(join(profile.folder, 'Default'));
  writeFileSync(
    join(profile.folder, 'Default', 'Preferences'),
    JSON.stringify({ profile: { default_content_setting_values: { cookies: 2 } } }),
  );
  await profile.launch();
  await site.context.addInitScript(imitateUnlessBlocked);
}

/** The headless shell, which stands in where no browser is installed, has no settings. */
function imitateUnlessBlocked(): void {
  try {
    void localStorage;
  } catch {
    return;
  }
  const deny = () => {
    throw new DOMException('Access is denied.', 'SecurityError');
  };
  for (const name of ['localStorage', 'sessionStorage'])
    Object.defineProperty(window, name, { get: deny });
  Object.defineProperty(document, 'cookie', { get: () => '', set: () => undefined });
  indexedDB.open = deny;
  Object.assign(navigator.locks, { request: async () => deny(), query: async () => deny() });
}
