import { createCollection, relatedTo } from 'authogonal/crud';
import { createTasks } from '../app.fixture';

describe('createCollection', () => {
  const base = { name: 'bad', url: '/bad' };
  const mistakes: [unknown, RegExp][] = [
    [undefined, /needs a name/],
    [{ ...base, name: '__proto__' }, /needs a name/],
    [{ name: 'bad' }, /bad needs either url or service/],
    [{ ...base, service: {} }, /bad needs either url or service/],
    [{ name: 'bad', service: 'api' }, /service of bad takes a class/],
    [{ ...base, url: 7 }, /url of bad takes a URL/],
    [{ ...base, updateMethod: 'POST' }, /updateMethod of bad takes 'PATCH' or 'PUT'/],
    [{ ...base, selectId: 'uuid' }, /selectId of bad takes a function/],
    [{ ...base, dataHandler: {} }, /dataHandler of bad is not an option. These are: name, url/],
    [{ ...base, dataHandlers: { delete: String } }, /dataHandlers of bad takes functions for get/],
    [{ ...base, related: { create: [{ path: 'x' }] } }, /related of bad takes lists of relatedTo/],
  ];
  for (const [config, message] of mistakes) {
    it(`refuses ${JSON.stringify(config)}`, () => {
      expect(() => createCollection(config as never)).toThrowError(message);
    });
  }

  it('refuses a relation to a collection that a circular import has left undefined', () => {
    expect(() => relatedTo(undefined as never)).toThrowError(/function that returns one/);
  });

  it('names its actions after the collection', () => {
    const { name, actions } = createTasks({ modifier: undefined });
    expect(actions.get()).toEqual({ type: `[${name}] Get` });
    expect(actions.getOneSuccess.type).toBe(`[${name}] Get One Success`);
  });
});
