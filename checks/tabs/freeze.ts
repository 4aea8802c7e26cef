import { type CDPSession, expect, type Page } from '@playwright/test';

interface Internals {
  _connection: { toImpl(tab: Page): { delegate: { _mainFrameSession: { _client: CDPSession } } } };
}

/** Freezes a tab as the browser does in the background. The result thaws it, and checks that it was. */
export async function freeze(tab: Page): Promise<() => Promise<void>> {
  // Playwright keeps each tab in the foreground, where none freezes. Only its own session can undo that.
  const { delegate } = (tab as unknown as Internals)._connection.toImpl(tab);
  const devtools = delegate._mainFrameSession._client;
  await devtools.send('Emulation.setFocusEmulationEnabled', { enabled: false });
  await devtools.send('Page.setWebLifecycleState', { state: 'frozen' });
  const lifecycle = () => tab.evaluate(() => app.lifecycle);
  await expect.poll(lifecycle).toEqual(['freeze']);

  return async () => {
    expect(await lifecycle()).toEqual(['freeze']);
    await devtools.send('Page.setWebLifecycleState', { state: 'active' });
    await expect.poll(lifecycle).toEqual(['freeze', 'resume']);
  };
}
