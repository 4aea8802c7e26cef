import { settle } from './virtual-clock.fixture';

/** Real storage outlives a spec, so each takes a name of its own. */
export const uniqueName = () => `spec-${crypto.randomUUID()}`;

/** Waits for something that the browser does in its own time. `step` runs between looks. */
export async function until(holds: () => unknown, step: () => unknown = settle): Promise<void> {
  const deadline = performance.now() + 25_000;
  while (!(await holds())) {
    if (performance.now() > deadline) throw new Error(`Never came true: ${holds}`);
    await step();
  }
}

/** Shows what a promise has resolved with so far. */
export function track<T>(promise: Promise<T>): { value?: T } {
  const tracked: { value?: T } = {};
  void promise.then((value) => (tracked.value = value));
  return tracked;
}

export function deny(): never {
  throw new DOMException('Access is denied.', 'SecurityError');
}
