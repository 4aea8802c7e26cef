import { Refusal } from './refusal';

const TRIES = 5;
const WAIT_MS = 30_000;

/** Limits password guesses by username, whether or not it exists. */
export class Attempts {
  readonly #byName = new Map<string, { count: number; until: number }>();

  /** Counts before the password is checked, so that guesses sent together gain nothing. */
  count(username: string): void {
    const now = Date.now();
    const { count = 0, until = now } = this.#byName.get(username) ?? {};
    const recent = until > now ? count : 0;
    if (recent >= TRIES) {
      const headers = { 'Retry-After': String(Math.ceil((until - now) / 1000)) };
      throw new Refusal(429, 'There were too many attempts.', { headers });
    }
    this.#byName.set(username, { count: recent + 1, until: now + WAIT_MS });
  }

  forgive(username: string): void {
    this.#byName.delete(username);
  }

  clear(): void {
    this.#byName.clear();
  }
}
