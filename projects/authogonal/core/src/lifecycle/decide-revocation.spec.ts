import { decideRevocation } from './decide-revocation';

describe('what follows a failed logout call', () => {
  for (const [verdict, mayRenew, doubts, step] of [
    ['rejection', true, 0, 'renew'],
    ['rejection', false, 0, 'stop'],
    ['outage', true, 9, 'repeat'],
    ['doubt', true, 4, 'repeat'],
    ['doubt', true, 5, 'give-up'],
    ['unclear', false, 5, 'give-up'],
  ] as const) {
    it(`is ${step} on ${verdict}, with mayRenew ${mayRenew} and ${doubts} doubts`, () => {
      expect(decideRevocation({ verdict, mayRenew, doubts })).toBe(step);
    });
  }
});
