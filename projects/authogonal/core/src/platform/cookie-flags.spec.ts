import { cookieFlags } from './cookie-flags';
import type { Flags } from './platform';
import { deny, uniqueName } from './real-apis.fixture';

describe('cookieFlags', () => {
  let app: string;
  let flags: Flags;

  beforeEach(() => (flags = cookieFlags((app = uniqueName()))));

  const keptIn = (storage: Storage) =>
    Object.keys(storage).filter((key) => key.startsWith(app)).length;

  it('sets and clears a cookie that other apps and names do not see', () => {
    flags.write('floor', '1.2.user');
    expect(document.cookie).toContain(`${app}${location.port}.floor=1.2.user`);
    expect(cookieFlags(app).read('floor')).toBe('1.2.user');
    expect([flags.read('open'), cookieFlags(app.slice(1)).read('floor')]).toEqual(['', '']);
    expect([keptIn(sessionStorage), keptIn(localStorage)]).toEqual([0, 0]);

    flags.write('floor', '');
    expect(document.cookie).not.toContain(app);
  });

  it('gives a lifetime only to a flag that must outlive the browser', () => {
    const write = spyOnProperty(Document.prototype, 'cookie', 'set');
    flags.write('open', '1');
    flags.write('floor', '1', true);
    expect(write.calls.allArgs().map(([cookie]) => /max-age=\d/.test(cookie))).toEqual([
      false,
      true,
    ]);
    for (const name of ['open', 'floor']) flags.write(name, '');
  });

  it('uses the Web Storage of the same lifetime where cookies do not stick', () => {
    spyOnProperty(Document.prototype, 'cookie', 'set');
    flags.write('open', '1');
    expect([keptIn(sessionStorage), keptIn(localStorage)]).toEqual([1, 0]);
    flags.write('floor', '2', true);
    expect([keptIn(sessionStorage), keptIn(localStorage)]).toEqual([1, 1]);
    expect([flags.read('open'), flags.read('floor')]).toEqual(['1', '2']);

    for (const name of ['open', 'floor']) flags.write(name, '');
    expect([keptIn(sessionStorage), keptIn(localStorage)]).toEqual([0, 0]);
  });

  it('reads as not set where everything is denied', () => {
    spyOnProperty(Document.prototype, 'cookie', 'get').and.callFake(deny);
    spyOnProperty(Document.prototype, 'cookie', 'set').and.callFake(deny);
    for (const method of ['getItem', 'setItem', 'removeItem'] as const)
      spyOn(Storage.prototype, method).and.callFake(deny);
    flags.write('open', '1');
    expect(flags.read('open')).toBe('');
  });
});
