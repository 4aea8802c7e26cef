import { type EntryFacts, type Fate, fateOf } from './fate';

describe('the fate of a relay entry', () => {
  const waiting: EntryFacts = {
    state: 'kept',
    session: 'current',
    hasNewLogin: false,
    holdsSpentToken: true,
    wasUsed: false,
  };
  const table: [Partial<EntryFacts>, Fate][] = [
    [{}, 'keep'],
    [{ state: 'sending' }, 'keep'],
    [{ holdsSpentToken: false }, 'erase'],
    [{ wasUsed: true }, 'erase'],
    [{ hasNewLogin: true }, 'keep'],
    [{ hasNewLogin: true, holdsSpentToken: false }, 'revoke'],
    [{ hasNewLogin: true, holdsSpentToken: false, state: 'sending' }, 'abandon'],
    [{ session: 'unknown', holdsSpentToken: false }, 'keep'],
    [{ session: 'ended' }, 'revoke'],
    [{ session: 'ended', wasUsed: true }, 'erase'],
    [{ session: 'ended', state: 'sending' }, 'abandon'],
    [{ session: 'ended', state: 'offered' }, 'abandon'],
  ];
  for (const [facts, fate] of table) {
    it(`is ${fate} for ${JSON.stringify(facts)}`, () => {
      expect(fateOf({ ...waiting, ...facts })).toBe(fate);
    });
  }
});
