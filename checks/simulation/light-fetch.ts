// Node's own fetch classes take a quarter of a run's time. These have only what the core uses of them.

class LightSignal {
  aborted = false;
  reason: unknown;
  readonly listeners = new Set<() => void>();

  addEventListener(_type: string, listener: () => void): void {
    this.listeners.add(listener);
  }

  removeEventListener(_type: string, listener: () => void): void {
    this.listeners.delete(listener);
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }
}

class LightController {
  readonly signal = new LightSignal();

  abort(reason: unknown = new Error('Aborted')): void {
    if (this.signal.aborted) return;
    Object.assign(this.signal, { aborted: true, reason });
    for (const listener of this.signal.listeners) listener();
  }
}

class LightHeaders {
  private readonly values: Record<string, string>;

  constructor(init: LightHeaders | Record<string, string> = {}) {
    this.values = { ...(init instanceof LightHeaders ? init.values : init) };
  }

  get(name: string): string | null {
    return this.values[name.toLowerCase()] ?? null;
  }

  has(name: string): boolean {
    return name.toLowerCase() in this.values;
  }

  set(name: string, value: string): void {
    this.values[name.toLowerCase()] = value;
  }
}

class LightRequest {
  readonly url: string;
  readonly method: string;
  readonly headers: LightHeaders;
  readonly signal: LightSignal;

  constructor(input: string | LightRequest, init: Partial<LightRequest> = {}) {
    const base = typeof input === 'string' ? undefined : input;
    this.url = base?.url ?? String(input);
    this.method = init.method ?? base?.method ?? 'GET';
    this.headers = init.headers ?? base?.headers ?? new LightHeaders();
    this.signal = init.signal ?? base?.signal ?? new LightSignal();
  }

  clone(): LightRequest {
    return this;
  }
}

class LightResponse {
  readonly status: number;
  readonly ok: boolean;
  readonly headers: LightHeaders;

  constructor(_body?: null, { status = 200, headers = {} } = {}) {
    this.status = status;
    this.ok = status < 300;
    this.headers = new LightHeaders(headers);
  }
}

/** Puts the light classes in place of Node's, and returns how to undo that. */
export function useLightFetch(): () => void {
  const real = { AbortController, Headers, Request, Response };
  Object.assign(globalThis, {
    AbortController: LightController,
    Headers: LightHeaders,
    Request: LightRequest,
    Response: LightResponse,
  });
  return () => void Object.assign(globalThis, real);
}
