import type { Violation } from './admissions';
import { isWaitOver, nextStep, type PageStep, type WaitFacts } from './next-step';

describe('nextStep', () => {
  const pages = {
    allowed: [],
    private: [{ admission: { sessionId: 'one' }, reason: 'signed-out' }],
    guest: [{ admission: { sessionId: null }, reason: 'signed-in' }],
  };
  const table: [page: keyof typeof pages, navigating: boolean, triedToLeave: boolean, PageStep][] =
    [
      ['allowed', false, false, 'stay'],
      ['allowed', true, true, 'stay'],
      ['private', true, false, 'await-navigation'],
      ['private', true, true, 'await-navigation'],
      ['private', false, false, 'leave'],
      ['private', false, true, 'blank'],
      ['guest', true, false, 'stay'],
      ['guest', false, false, 'leave'],
      ['guest', false, true, 'stay'],
    ];
  for (const [page, navigating, triedToLeave, step] of table) {
    it(`${page} page, navigating ${navigating}, tried ${triedToLeave}: ${step}`, () => {
      const violations = pages[page] as Violation[];
      expect(nextStep({ violations, navigating, triedToLeave })).toBe(step);
    });
  }
});

describe('isWaitOver', () => {
  const states = {
    starting: { status: 'unknown', sessionId: null },
    guest: { status: 'anonymous', sessionId: null },
    down: { status: 'unavailable', sessionId: null },
    ada: { status: 'authenticated', sessionId: 'one' },
    bob: { status: 'authenticated', sessionId: 'two' },
  } as const;
  type State = keyof typeof states;
  const table: [WaitFacts['page'], hasReturnUrl: boolean, State, State, over: boolean][] = [
    ['login', false, 'guest', 'ada', true],
    ['login', false, 'ada', 'bob', true],
    ['login', true, 'starting', 'ada', true],
    ['login', false, 'starting', 'ada', false],
    ['login', true, 'ada', 'ada', false],
    ['login', true, 'ada', 'guest', false],
    ['unavailable', true, 'down', 'ada', true],
    ['unavailable', true, 'down', 'guest', true],
    ['unavailable', false, 'down', 'ada', false],
    ['unavailable', true, 'starting', 'down', false],
    ['other', true, 'guest', 'ada', false],
  ];
  for (const [page, hasReturnUrl, before, now, over] of table) {
    it(`${page} page, return URL ${hasReturnUrl}, ${before} to ${now}: ${over}`, () => {
      expect(isWaitOver({ page, hasReturnUrl, before: states[before], now: states[now] })).toBe(
        over,
      );
    });
  }
});
