import fc from 'fast-check';
import type { VirtualBrowser } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';

const HOUR = 3_600_000;

/** What the network does to one call. */
export type Fate =
  'quick' | 'slow' | 'very-slow' | 'dropped' | 'reply-lost' | 'silent' | '500' | '429';

export type Step =
  | { do: 'login'; tab: number; user: string; remember: boolean; wrongPassword: boolean }
  | {
      do: 'logout' | 'request' | 'abort' | 'renew' | 'reloadUser' | 'close' | 'reload';
      tab: number;
    }
  | { do: 'open' | 'requestEverywhere' | 'expireAccess' | 'revokeRefresh' | 'offline' | 'online' }
  | { do: 'sleep' | 'clockJump'; ms: number }
  | { do: 'freeze'; tab: number }
  | { do: 'storage'; is: VirtualBrowser['storage'] };

export interface Schedule {
  readonly seed: number;
  readonly accessLifetime: number;
  readonly storage: VirtualBrowser['storage'];
  readonly instantStart: boolean;
  /** Dealt to the calls in turn. */
  readonly fates: readonly Fate[];
  readonly steps: readonly (readonly [step: Step, pause: number])[];
}

const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });
const tab = fc.nat(4);
const storage = fc.constantFrom(
  'working',
  'working',
  'working',
  'working',
  'blocked',
  'full',
  'hanging',
);
const inTab = <K extends string>(name: K) => fc.record({ do: fc.constant(name), tab });
const plain = <K extends string>(name: K) => fc.constant({ do: name });

const step: fc.Arbitrary<Step> = fc.oneof(
  often(
    4,
    fc.record({
      do: fc.constant('login' as const),
      tab,
      user: fc.constantFrom('ada', 'bob'),
      remember: fc.boolean(),
      wrongPassword: fc.constantFrom(false, false, false, true),
    }),
  ),
  often(2, inTab('logout')),
  often(4, inTab('request')),
  often(4, plain('requestEverywhere')),
  often(1, inTab('abort')),
  often(3, inTab('renew')),
  often(1, inTab('reloadUser')),
  often(3, plain('open')),
  often(1, inTab('close')),
  often(1, inTab('reload')),
  often(1, inTab('freeze')),
  often(4, plain('expireAccess')),
  often(1, plain('revokeRefresh')),
  often(1, plain('offline')),
  often(1, fc.record({ do: fc.constant('storage' as const), is: storage })),
  often(2, plain('online')),
  often(
    1,
    fc.record({
      do: fc.constant('sleep' as const),
      ms: fc.constantFrom(60_000, HOUR, 9 * HOUR, 48 * HOUR),
    }),
  ),
  often(
    1,
    fc.record({
      do: fc.constant('clockJump' as const),
      ms: fc.constantFrom(-30 * HOUR, -HOUR, HOUR, 30 * HOUR),
    }),
  ),
);

const fate = fc.oneof(
  often(6, fc.constant<Fate>('quick')),
  often(2, fc.constant<Fate>('slow')),
  often(3, fc.constantFrom<Fate>('very-slow', 'dropped', 'reply-lost', 'silent', '500', '429')),
);

// Most pauses are short, so that steps land in the middle of each other.
const pause = fc.constantFrom(0, 0, 1, 5, 20, 60, 200, 1_000, 1_000, 5_000, 40_000);

export const schedule: fc.Arbitrary<Schedule> = fc.record({
  seed: fc.integer({ min: 1, max: 1e9 }),
  accessLifetime: fc.constantFrom(300, 60, 3_600),
  storage,
  instantStart: fc.constantFrom(false, false, false, true),
  fates: fc.array(fate, { minLength: 1, maxLength: 24, size: 'max' }),
  steps: fc.array(fc.tuple(step, pause), { minLength: 1, maxLength: 40, size: 'max' }),
});
