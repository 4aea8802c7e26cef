import fc from 'fast-check';
import type { VirtualBrowser } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';

const HOUR = 3_600_000;

/** What the network does to one call. */
export type Fate =
  | 'quick'
  | 'slow'
  | 'very-slow'
  | 'dropped'
  | 'reply-lost'
  | 'silent'
  | '500'
  | '429'
  | '503'
  | 'firewall';

export type Step =
  | {
      do: 'login';
      tab: number;
      user: string;
      remember: boolean;
      wrongPassword: boolean;
      byApp: boolean;
    }
  | { do: 'update'; tab: number; what: 'user' | 'tokens' | 'both'; after: number }
  | {
      do:
        | 'logout'
        | 'request'
        | 'abort'
        | 'renew'
        | 'reloadUser'
        | 'close'
        | 'reload'
        | 'ask'
        | 'cancelAsking';
      tab: number;
    }
  | {
      do:
        | 'open'
        | 'requestEverywhere'
        | 'expireAccess'
        | 'revokeRefresh'
        | 'revokeAll'
        | 'offline'
        | 'online';
    }
  | { do: 'sleep' | 'clockJump'; ms: number }
  | { do: 'freeze'; tab: number }
  | { do: 'storage'; is: VirtualBrowser['storage'] };

export interface Schedule {
  readonly seed: number;
  readonly accessLifetime: number;
  readonly storage: VirtualBrowser['storage'];
  readonly backend: 'tokens' | 'refresh-cookie' | 'session-cookie' | 'access-only';
  readonly instantStart: boolean;
  readonly relay: boolean;
  readonly reauthenticates: boolean;
  /** Whether the first session comes from the app's earlier auth code. */
  readonly adopts: boolean;
  readonly checksUser: boolean;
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
const seldom = fc.constantFrom(false, false, false, true);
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
      wrongPassword: seldom,
      byApp: seldom,
    }),
  ),
  often(2, inTab('logout')),
  often(4, inTab('request')),
  often(4, plain('requestEverywhere')),
  often(1, inTab('abort')),
  often(3, inTab('renew')),
  often(1, inTab('reloadUser')),
  often(
    2,
    fc.record({
      do: fc.constant('update' as const),
      tab,
      what: fc.constantFrom('user' as const, 'tokens' as const, 'both' as const),
      after: fc.constantFrom(0, 0, 300, 6_000),
    }),
  ),
  often(1, inTab('ask')),
  often(1, inTab('cancelAsking')),
  often(1, plain('revokeAll')),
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
  often(
    3,
    fc.constantFrom<Fate>(
      'very-slow',
      'dropped',
      'reply-lost',
      'silent',
      '500',
      '429',
      '503',
      'firewall',
    ),
  ),
);

// Most pauses are short, so that steps land in the middle of each other.
const pause = fc.constantFrom(0, 0, 1, 5, 20, 60, 200, 1_000, 1_000, 5_000, 40_000);

export const schedule: fc.Arbitrary<Schedule> = fc.record({
  seed: fc.integer({ min: 1, max: 1e9 }),
  accessLifetime: fc.constantFrom(300, 60, 3_600),
  storage,
  backend: fc.constantFrom(
    'tokens',
    'tokens',
    'tokens',
    'refresh-cookie',
    'session-cookie',
    'access-only',
  ),
  instantStart: seldom,
  relay: seldom,
  reauthenticates: seldom,
  adopts: seldom,
  checksUser: seldom,
  fates: fc.array(fate, { minLength: 1, maxLength: 24, size: 'max' }),
  steps: fc.array(fc.tuple(step, pause), { minLength: 1, maxLength: 40, size: 'max' }),
});
