import { browserHost } from './browser-host';
import type { Job, Reply } from './host';
import { serviceWorker } from './service-worker';
import { hasLastingWorkers, sharedWorkers } from './shared-workers';
import { workerRelay } from './worker-relay';

// Real workers are run by checks/relay.
describe('the browser host of the relay', () => {
  const body = new URLSearchParams({ token: 'a&b' });
  const job: Job = { ledger: 'ledger', ticket: 'ticket', url: '/refresh', init: {} };

  function fakeWorker(knowsLifetime: boolean) {
    const port = jasmine.createSpyObj<MessagePort>(['postMessage']);
    function construct(_: string, options: object) {
      const read = knowsLifetime && { ...options };
      if (read) expect(read).toEqual({ extendedLifetime: true });
      return { port };
    }
    spyOn(window, 'SharedWorker').and.callFake(construct as never);
    return port;
  }

  it('gives the worker a request that a message can hold, with an absolute URL', () => {
    const port = fakeWorker(true);
    const init = { method: 'POST', body, signal: new AbortController().signal };
    browserHost(sharedWorkers()).start({ ...job, init }, fail)();
    const sent: Job = structuredClone(port.postMessage.calls.argsFor(0)[0]).job;
    expect([sent.url, sent.init.body]).toEqual([`${location.origin}/refresh`, 'token=a%26b']);
    expect(new Headers(sent.init.headers).get('content-type')).toContain('urlencoded');
  });

  for (const [contents, policy] of [
    [[], undefined],
    [['origin', 'Same-Origin', 'no such policy', ''], 'same-origin'],
    [['never'], 'no-referrer'],
  ] as const) {
    it(`gives the worker the page's URL, and the policy ${policy} for ${JSON.stringify(contents)}`, () => {
      const port = fakeWorker(true);
      // Real elements would change the policy of the page that runs the specs.
      spyOn(document, 'querySelectorAll').and.returnValue(
        contents.map((content) => ({ content })) as never,
      );
      browserHost(sharedWorkers()).start(job, fail)();
      const { init }: Job = port.postMessage.calls.argsFor(0)[0].job;
      expect([init.referrer, init.referrerPolicy]).toEqual([location.href, policy]);
    });
  }

  it('keeps a service worker awake only while a page waits for it', async () => {
    const active = jasmine.createSpyObj<ServiceWorker>(['postMessage']);
    const registration = { active, update: async () => undefined };
    spyOn(navigator.serviceWorker, 'register').and.resolveTo(registration as never);
    const pinged = new Promise((resolve) => active.postMessage.and.callFake(resolve));
    const start = spyOn(window, 'setInterval').and.returnValue(7 as never);
    const clear = spyOn(window, 'clearInterval');

    const stop = browserHost(serviceWorker('/auth-relay.js')).listen('ticket', fail);
    (start.calls.argsFor(0)[0] as () => void)();
    expect(await pinged).toBe('ping');
    stop();
    expect(clear).toHaveBeenCalledOnceWith(7);
  });

  for (const [options, named] of [
    ['/auth-relay.js', 'workerRelay takes options'],
    [{ serviceworker: '/auth-relay.js' }, 'workerRelay.serviceworker is not an option'],
    [{ serviceWorker: true }, 'workerRelay.serviceWorker takes a URL'],
    [{ serviceWorker: '' }, 'workerRelay.serviceWorker takes a URL'],
  ] as const) {
    it(`names the mistake in ${JSON.stringify(options)}`, () => {
      expect(() => workerRelay(options as never)).toThrowError(new RegExp(named));
    });
  }

  it('knows a browser by whether it reads the option', () => {
    fakeWorker(true);
    expect(hasLastingWorkers()).toBeTrue();
  });

  it('leaves the renewal and storage alone where a worker would end with its page', async () => {
    const port = fakeWorker(false);
    const warn = spyOn(console, 'warn');
    const sent = spyOn(window, 'fetch').and.callFake(async () => Response.json({}));
    const link = workerRelay().ɵlink((response) => response.json());
    const backend = {};
    expect(link.wrap(backend)).toBe(backend);
    for (const token of ['first', 'second']) {
      await link.renew(token, async (send) => (await send('/refresh', {})).json());
    }
    expect([sent, warn, port.postMessage].map(({ calls }) => calls.count())).toEqual([2, 1, 0]);
  });

  it("makes a response that reads as the worker's did", async () => {
    const head = { status: 201, url: 'https://api.example.test/next', redirected: true };
    const reply: Reply = { ...head, headers: [['a', 'b']], body: 'text', receivedAt: 0 };
    const { toResponse } = browserHost(sharedWorkers());
    const response = toResponse(reply);
    expect(response).toEqual(jasmine.objectContaining(head));
    expect([response.headers.get('a'), await response.text()]).toEqual(['b', 'text']);
    expect(toResponse({ ...reply, status: 204, body: '' }).status).toBe(204);
    expect(toResponse({ ...reply, status: 0 }).ok).toBeFalse();
  });

  it('names a token by its SHA-256', async () => {
    expect(await browserHost(sharedWorkers()).digest('abc')).toBe(
      'ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=',
    );
  });
});
