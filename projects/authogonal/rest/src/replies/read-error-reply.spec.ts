import { readErrorReply } from './read-error-reply';

describe("readErrorReply, for an app's own calls", () => {
  it('takes a Response as its second argument', async () => {
    const response = Response.json({ errors: { email: ['is taken'] } }, { status: 422 });
    expect(readErrorReply(await response.text(), response)).toEqual({
      message: 'Email is taken.',
      fields: { email: ['is taken'] },
    });
  });

  const sentences: [number | undefined, string][] = [
    [undefined, 'The request was not accepted.'],
    [429, 'There were too many attempts. Try again later.'],
    [0, 'The server is unavailable. Try again later.'],
    [502, 'The server is unavailable. Try again later.'],
  ];
  for (const [status, message] of sentences) {
    it(`has a sentence for status ${status} with no words`, () => {
      expect(readErrorReply('<html>', { status })).toEqual({ message });
    });
  }
});
