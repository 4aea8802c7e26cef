import { provideCollection } from 'authogonal/crud';
import { type App, createTasks, signedInApp } from '../app.fixture';

const one = { id: 1, title: 'one' };
const two = { id: 2, title: 'two' };

describe("a collection's reads", () => {
  const tasks = createTasks();
  const { actions, selectors } = tasks;
  let app: App;
  const all = () => app.read(selectors.selectAll);
  const load = (...records: object[]) => {
    app.dispatch(actions.get({ force: true }));
    return app.reply('GET /api/tasks', records);
  };

  beforeEach(async () => (app = await signedInApp([provideCollection(tasks)])));
  afterEach(() => app.http.verify({ ignoreCancelled: true }));

  it("load the list in the server's order, with the token", async () => {
    app.dispatch(actions.get());
    expect(app.read(selectors.selectPending('get'))).toBeTrue();
    expect(app.read(selectors.selectPending('getOne'))).toBeFalse();
    expect(app.read(selectors.selectLoaded)).toBeFalse();

    const request = await app.reply('GET /api/tasks', [two, one]);
    expect(request.headers.get('Authorization')).toBe('Bearer ada');
    expect(all()).toEqual([two, one]);
    expect(app.read(selectors.selectIds)).toEqual([2, 1]);
    expect(app.read(selectors.selectEntities)).toEqual({ 1: one, 2: two });
    expect(app.read(selectors.selectTotal)).toBe(2);
    expect(app.read(selectors.selectLoaded)).toBeTrue();
    expect(app.read(selectors.selectPending('get'))).toBeFalse();
  });

  it('succeed from the store, and leave the list the same object', async () => {
    await load(one, two);
    const before = all();
    app.dispatch(actions.get(), actions.getOne({ id: '2' }));
    expect(app.seen(actions.getSuccess)[1]?.records).toEqual([one, two]);
    expect(app.seen(actions.getOneSuccess)[0]?.record).toEqual(two);
    expect(all()).toBe(before);
    expect(app.read(selectors.selectPending('get'))).toBeFalse();
  });

  it('count an empty list as loaded', async () => {
    await load();
    app.dispatch(actions.get());
    expect(app.seen(actions.getSuccess).length).toBe(2);
  });

  it('do not take single records for the list', async () => {
    app.dispatch(actions.getOne({ id: 1 }));
    await app.reply('GET /api/tasks/1', one);
    app.dispatch(actions.get());
    await app.reply('GET /api/tasks', [one, two]);
    expect(all()).toEqual([one, two]);
  });

  it('ask the server again when forced', async () => {
    await load(one);
    await load(two);
    app.dispatch(actions.getOne({ id: 2, force: true }));
    await app.reply('GET /api/tasks/2', { id: 2, title: 'new' });
    expect(all()).toEqual([{ id: 2, title: 'new' }]);
  });

  it('share a call when identical, and each get an answer', async () => {
    app.dispatch(actions.get(), actions.get());
    app.dispatch(actions.getOne({ id: 1 }), actions.getOne({ id: '1' }), actions.getOne({ id: 2 }));
    await app.reply('GET /api/tasks', [one, two]);
    await app.reply('GET /api/tasks/1', null, 500);
    expect(app.seen(actions.getSuccess).length).toBe(2);
    expect(app.seen(actions.getOneFailure).length).toBe(2);
    expect(app.read(selectors.selectPending('getOne'))).toBeTrue();
    await app.reply('GET /api/tasks/2', two);
    expect(app.read(selectors.selectPending('getOne'))).toBeFalse();
  });

  it('let a forced read replace a plain one, and share the forced one', async () => {
    app.dispatch(actions.get());
    const plain = app.request('GET /api/tasks');
    app.dispatch(actions.get({ force: true }), actions.get({ force: true }), actions.get());
    expect(plain.cancelled).toBeTrue();
    await app.reply('GET /api/tasks', [one]);
    expect(app.seen(actions.getSuccess).length).toBe(4);
    expect(app.read(selectors.selectPending('get'))).toBeFalse();
  });

  it('keep the records after a failure, and the error until the next request', async () => {
    await load(one);
    app.dispatch(actions.get({ force: true }));
    await app.reply('GET /api/tasks', { secret: 'x' }, 503);
    expect(all()).toEqual([one]);
    expect(app.read(selectors.selectError('get'))).toEqual({
      code: 'request-failed',
      message: 'The server answered 503.',
      status: 503,
    });
    expect(app.read(selectors.selectError('getOne'))).toBeNull();
    await load(two);
    expect(app.read(selectors.selectError('get'))).toBeNull();
  });

  describe('that are slow', () => {
    it('never undo a newer create, update or remove', async () => {
      app.dispatch(actions.get());
      const slow = app.request('GET /api/tasks');
      app.dispatch(
        actions.create({ record: { title: 'three' } }),
        actions.update({ id: 1, changes: { title: 'new' } }),
        actions.remove({ id: 2 }),
      );
      await app.reply('POST /api/tasks', { id: 3, title: 'three' });
      await app.reply('PATCH /api/tasks/1', { id: 1, title: 'new' });
      await app.reply('DELETE /api/tasks/2', null, 204);
      await app.reply(slow, [one, two, { id: 4, title: 'four' }]);
      expect(all().map(({ title }) => title)).toEqual(['new', 'four', 'three']);
    });

    it('get the changes of an update that had an empty reply', async () => {
      app.dispatch(actions.getOne({ id: 1 }), actions.update({ id: 1, changes: { title: 'new' } }));
      await app.reply('PATCH /api/tasks/1', null, 204);
      expect(all()).toEqual([]);
      await app.reply('GET /api/tasks/1', { ...one, projectId: 7 });
      expect(all()).toEqual([{ id: 1, title: 'new', projectId: 7 }]);
    });

    it('do not bring a removed record back', async () => {
      app.dispatch(actions.getOne({ id: 1 }), actions.remove({ id: 1 }));
      await app.reply('DELETE /api/tasks/1', null, 204);
      await app.reply('GET /api/tasks/1', one);
      expect(all()).toEqual([]);
      expect(app.read(selectors.selectError('getOne'))?.code).toBe('not-found');
    });

    it('are not changed by a write that failed, or that ended before them', async () => {
      app.dispatch(actions.update({ id: 1, changes: { title: 'old' } }));
      await app.reply('PATCH /api/tasks/1', { id: 1, title: 'old' });
      app.dispatch(actions.get(), actions.remove({ id: 2 }));
      await app.reply('DELETE /api/tasks/2', null, 500);
      await app.reply('GET /api/tasks', [one, two]);
      expect(all()).toEqual([one, two]);
    });

    for (const last of ['list', 'record']) {
      for (const slow of ['list', 'record']) {
        it(`leave the later read standing: the ${last} asked last, the ${slow} slow`, async () => {
          const requests = [actions.get(), actions.getOne({ id: 1 })];
          app.dispatch(...(last === 'list' ? requests.reverse() : requests));
          const replies = [
            () => app.reply('GET /api/tasks', [{ id: 1, title: 'list' }]),
            () => app.reply('GET /api/tasks/1', { id: 1, title: 'record' }),
          ];
          for (const reply of slow === 'list' ? replies.reverse() : replies) await reply();
          expect(all()).toEqual([{ id: 1, title: last }]);
        });
      }
    }
  });
});
