import type { RestEndpoint } from '../config/options';

export interface Encoded {
  readonly body?: BodyInit;
  /** Absent where `fetch` knows it. */
  readonly type?: string;
}

export function encode(data: unknown, encoding: RestEndpoint<never>['encoding']): Encoded {
  if (data === undefined) return {};
  if (data instanceof URLSearchParams || data instanceof FormData) return { body: data };
  if (encoding !== 'form') return { body: JSON.stringify(data), type: 'application/json' };

  const pairs = Object.entries(data ?? {}).flatMap(([name, values]: [string, unknown]) =>
    [values]
      .flat()
      .filter((value) => value !== undefined && value !== null)
      .map((value) => [name, typeof value === 'object' ? JSON.stringify(value) : String(value)]),
  );
  const body = new URLSearchParams(typeof data === 'string' ? data : pairs).toString();
  return { body, type: 'application/x-www-form-urlencoded' };
}
