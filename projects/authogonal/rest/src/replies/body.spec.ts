import { readText } from './body';

describe('readText', () => {
  const utf16 = [...'Zoë'].flatMap((letter) => [letter.charCodeAt(0), 0]);
  const table: [string, number[], string?][] = [
    ['UTF-8 with a byte-order mark', [0xef, 0xbb, 0xbf, 0x5a, 0x6f, 0xc3, 0xab]],
    ['UTF-8 under a wrong label', [0x5a, 0x6f, 0xc3, 0xab], 'iso-8859-1'],
    ['UTF-16 with a byte-order mark', [0xff, 0xfe, ...utf16]],
    ['declared UTF-16', utf16, 'utf-16'],
    ['a declared code page', [0x5a, 0x6f, 0xeb], '"windows-1252"'],
  ];
  for (const [title, bytes, charset] of table) {
    it(`decodes ${title}, a byte at a time`, async () => {
      const body = new ReadableStream({
        start(stream) {
          bytes.forEach((byte) => stream.enqueue(Uint8Array.of(byte)));
          stream.close();
        },
      });
      const headers = {
        'Content-Type': `application/json${charset ? `; charset=${charset}` : ''}`,
      };
      expect(await readText(new Response(body, { headers }))).toBe('Zoë');
    });
  }

  it('marks the bytes that it cannot decode', async () => {
    expect(await readText(new Response(Uint8Array.of(0x5a, 0xeb, 0x21)))).toBe('Z\ufffd!');
  });

  it('stops reading an endless reply', async () => {
    const cancel = jasmine.createSpy();
    const body = new ReadableStream({
      pull: (stream) => stream.enqueue(new Uint8Array(65_536)),
      cancel,
    });
    await expectAsync(readText(new Response(body))).toBeRejectedWithError(/over 1 MiB/);
    expect(cancel).toHaveBeenCalled();
  });
});
