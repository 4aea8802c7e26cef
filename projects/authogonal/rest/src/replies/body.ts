import { AuthError, ɵadvice as advice } from 'authogonal/core';

const LONGEST_BODY = 1024 * 1024;
const TOO_LONG = 'is over 1 MiB';
/** An `=` alone proves nothing, since a bare token may have one. */
const FORM = /^(?=.*&|\w*token=)[\w.%-]+=\S*$/i;

/** `remedy` goes on from `problem`. Wrap it in `advice()`. */
export function invalidReply(problem: string, remedy = ''): AuthError {
  return new AuthError('invalid-reply', `The server's reply ${problem}${remedy}.`);
}

/** Stops at the limit, so that an endless reply cannot fill the memory. */
export async function readText(response: Response): Promise<string> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    chunks.push(part.value);
    size += part.value.length;
    if (size > LONGEST_BODY) {
      void reader?.cancel().catch(() => undefined);
      throw invalidReply(TOO_LONG);
    }
  }
  const bytes = new Uint8Array(size);
  for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length));
  return decode(bytes, response.headers.get('content-type') ?? '');
}

/** UTF-8 goes before the declared charset, which some servers add whatever they send. */
function decode(bytes: Uint8Array, contentType: string): string {
  const marked = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()];
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  const wide = declared && /^utf-16/i.test(declared) && declared;
  for (const charset of [marked, wide, 'utf-8', declared]) {
    try {
      if (charset) return new TextDecoder(charset, { fatal: true }).decode(bytes);
    } catch {
      // On to the next.
    }
  }
  return new TextDecoder().decode(bytes);
}

export function isPage(body: unknown): boolean {
  return typeof body === 'string' && body.trimStart().startsWith('<');
}

/** Goes by the text, not its content type: PHP labels a bare token `text/html`. Empty is undefined. */
export function parseBody(raw: string): unknown {
  if (raw.length > LONGEST_BODY) throw invalidReply(TOO_LONG);
  const text = raw.trim();
  if (isPage(text))
    throw invalidReply('is an HTML or XML page, not JSON', advice(': check the URL'));
  if (FORM.test(text)) return Object.fromEntries(new URLSearchParams(text));
  if (!/^([{["]|null$)/.test(text)) return text || undefined;
  try {
    return JSON.parse(text);
  } catch {
    throw invalidReply('is not valid JSON');
  }
}

/** Holds a body that someone else has parsed to the same limit. */
export function toBody(body: unknown): unknown {
  if (typeof body === 'string') return parseBody(body);
  if ((JSON.stringify(body)?.length ?? 0) > LONGEST_BODY) throw invalidReply(TOO_LONG);
  return body;
}
