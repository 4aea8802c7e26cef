import { expect, test } from '@playwright/test';
import { listen } from '../server/listen';
import { start } from './start.fixture';

test('it starts on PORT, prints the address and users, and Ctrl-C stops all', async () => {
  test.slow();
  const { namedOrigin: origin, close } = await listen();
  await close();
  const demo = start({ PORT: new URL(origin).port, FORCE_COLOR: '1' });
  const servers = [origin];
  try {
    expect(await demo.address()).toBe(origin);
    expect(demo.output()).toMatch(/ada \(admin\), bob[^]*correct-horse/);
    servers.push((await (await fetch(`${origin}/config.json`)).json()).issuer);
    servers.push((await (await fetch(`${origin}/demo/state`)).json()).echoUrl);
    await Promise.all(servers.map((url) => fetch(url)));
  } finally {
    demo.process.kill('SIGINT');
  }
  expect(await demo.exitCode).toBe(0);
  for (const url of servers) await expect(fetch(url)).rejects.toThrow('fetch failed');
});

test('it names a PORT that is taken, or is no port', async ({ baseURL }) => {
  const { port } = new URL(baseURL!);
  const taken = start({ PORT: port });
  expect(await taken.exitCode).toBe(1);
  expect(taken.output()).toContain(`Cannot listen on port ${port} (EADDRINUSE). Set PORT`);

  const nonsense = start({ PORT: 'http' });
  expect(await nonsense.exitCode).toBe(1);
  expect(nonsense.output()).toContain('PORT is "http". It must be a whole number');
});
