import {
  type Collection,
  createCollection,
  provideCollection,
  relatedTo,
  type Relation,
} from 'authogonal/crud';
import { createTasks, settle, signedInApp, type Task, uniqueName } from '../app.fixture';

interface Project {
  id: number;
  board?: { tasks: Task[] };
  count?: number;
}

const task = (id: number, projectId: number, title = `t${id}`) => ({ id, projectId, title });
const onEveryWrite = <T>(...all: Relation<T>[]) => ({ create: all, update: all, remove: all });
const byProject = (project: Project, { projectId }: Task) => project.id === projectId;

describe('a related collection with a path', () => {
  const loaded = [{ id: 1, board: { tasks: [task(1, 1), task(2, 1)] } }, { id: 2 }];

  async function start(filter: typeof byProject | null = byProject, reply: object[] = loaded) {
    const projects = createCollection<Project>({
      name: uniqueName(),
      url: '/api/projects',
      modifier: (project) => ({ ...project, count: project.board?.tasks.length ?? 0 }),
    });
    const relation = relatedTo(projects, { path: 'board.tasks', filter: filter ?? undefined });
    const tasks = createTasks({ related: onEveryWrite(relation) });
    const app = await signedInApp([provideCollection(tasks), provideCollection(projects)]);
    app.dispatch(projects.actions.get());
    await app.reply('GET /api/projects', reply);
    const all = () => app.read(projects.selectors.selectAll);
    const titles = () => all().map(({ board }) => board?.tasks.map(({ title }) => title) ?? []);
    const create = (record: Task) => {
      app.dispatch(tasks.actions.create({ record: {} }));
      return app.reply('POST /api/tasks', record);
    };
    return { app, projects, actions: tasks.actions, all, titles, create };
  }

  it('gets a new record in its own parent only, whose modifier runs again', async () => {
    const { all, titles, create } = await start();
    const [untouched] = all();
    await create(task(3, 2));
    expect(titles()).toEqual([['t1', 't2'], ['t3']]);
    expect(all()[1]?.count).toBe(1);
    expect(all()[0]).toBe(untouched);
  });

  for (const replyIs of ['the record', 'empty']) {
    it(`replaces a record in place, or moves it, where the reply is ${replyIs}`, async () => {
      const { app, actions, titles } = await start();
      const reply = (record: Task) => (replyIs === 'empty' ? null : record);
      app.dispatch(actions.update({ id: 1, changes: { title: 'new' } }));
      await app.reply('PATCH /api/tasks/1', reply(task(1, 1, 'new')));
      expect(titles()).toEqual([['new', 't2'], []]);
      app.dispatch(actions.update({ id: 1, changes: { projectId: 2 } }));
      await app.reply('PATCH /api/tasks/1', reply(task(1, 2, 'new')));
      expect(titles()).toEqual([['t2'], ['new']]);
    });
  }

  it('keeps a summary that the filter cannot judge where it is', async () => {
    const summaries = [{ id: 1, board: { tasks: [{ id: 1, title: 'old' }] } }, { id: 2 }];
    const { app, actions, titles } = await start(byProject, summaries);
    app.dispatch(actions.update({ id: 1, changes: { title: 'new' } }));
    await app.reply('PATCH /api/tasks/1', null, 204);
    expect(titles()).toEqual([['new'], []]);
  });

  it('loses a removed record, whether or not its own collection has it', async () => {
    const { app, actions, titles, create } = await start();
    await create(task(3, 2));
    app.dispatch(actions.remove({ id: 3 }), actions.remove({ id: '1' }));
    await app.reply('DELETE /api/tasks/3', null, 204);
    await app.reply('DELETE /api/tasks/1', null, 204);
    expect(titles()).toEqual([['t2'], []]);
  });

  it('without a filter, adds to every list and updates where the record is', async () => {
    const { app, actions, titles, create } = await start(null);
    await create(task(3, 2));
    app.dispatch(actions.update({ id: 1, changes: {} }));
    await app.reply('PATCH /api/tasks/1', task(1, 2, 'new'));
    expect(titles()).toEqual([['new', 't2', 't3'], ['t3']]);
  });

  it('keeps the write through slow replies of its own, and never has it twice', async () => {
    const { app, projects, titles, create } = await start();
    app.dispatch(projects.actions.get({ force: true }));
    app.dispatch(projects.actions.update({ id: 2, changes: {} }));
    await create(task(3, 2));
    await app.reply('PATCH /api/projects/2', { id: 2, board: { tasks: [] } });
    expect(titles()).toEqual([['t1', 't2'], ['t3']]);
    await create(task(4, 1));
    await app.reply('GET /api/projects', [{ id: 1, board: { tasks: [task(4, 1)] } }, { id: 2 }]);
    expect(titles()).toEqual([['t4'], ['t3']]);
  });

  it('loses neither of two writes whose replies come at once', async () => {
    const { app, actions, titles } = await start();
    app.dispatch(actions.create({ record: {} }), actions.create({ record: {} }));
    app.http.match('/api/tasks').forEach((request, index) => request.flush(task(index + 3, 2)));
    await settle();
    expect(titles()[1]).toEqual(['t3', 't4']);
  });

  it('reports a path that leads to no list, and the write still succeeds', async () => {
    const { app, actions, all, create } = await start(byProject, [{ id: 1, board: { tasks: '' } }]);
    const before = all();
    await create(task(3, 1));
    expect(String(app.errors)).toContain('board.tasks does not lead to a list');
    expect(app.seen(actions.createSuccess).length).toBe(1);
    expect(all()).toBe(before);
  });
});

describe('a related collection without a path', () => {
  it('holds the records that its filter accepts, for the listed writes', async () => {
    const urgent = createTasks({ modifier: (record) => ({ ...record, projectId: 9 }) });
    const archive = createTasks();
    const isUrgent = relatedTo(urgent, { filter: ({ title }: Task) => title.endsWith('!') });
    const tasks = createTasks({
      related: {
        ...onEveryWrite(isUrgent),
        // The last is not registered.
        create: [isUrgent, relatedTo(archive), relatedTo(createTasks())],
      },
    });
    const { actions } = tasks;
    const app = await signedInApp([urgent, archive, tasks].map(provideCollection));
    const ids = () => app.read(urgent.selectors.selectIds);

    for (const record of [task(1, 1, 'a!'), task(2, 1, 'b')]) {
      app.dispatch(actions.create({ record }));
      await app.reply('POST /api/tasks', record);
    }
    expect(app.read(urgent.selectors.selectAll)).toEqual([task(1, 9, 'a!')]);
    expect(app.read(urgent.selectors.selectLoaded)).toBeFalse();

    app.dispatch(actions.update({ id: 1, changes: { title: 'a' } }));
    app.dispatch(actions.update({ id: 2, changes: { title: 'b!' } }), actions.remove({ id: 2 }));
    await app.reply('PATCH /api/tasks/1', null, 204);
    await app.reply('PATCH /api/tasks/2', null, 204);
    expect(ids()).toEqual([2]);
    await app.reply('DELETE /api/tasks/2', null, 204);
    expect(ids()).toEqual([]);
    expect(app.read(archive.selectors.selectIds)).toEqual([1, 2]);
    expect(app.errors).toEqual([]);
  });
});

describe('a collection related to itself', () => {
  it('nests a new record under another', async () => {
    interface Folder {
      id: number;
      parentId?: number;
      folders: Folder[];
    }
    const filter = (parent: Folder, child: Folder) => parent.id === child.parentId;
    const folders: Collection<Folder> = createCollection<Folder>({
      name: uniqueName(),
      url: '/folders',
      related: { create: [relatedTo(() => folders, { path: 'folders', filter })] },
    });
    const app = await signedInApp([provideCollection(folders)]);
    const child = { id: 2, parentId: 1, folders: [] };
    for (const record of [{ id: 1, folders: [] }, child]) {
      app.dispatch(folders.actions.create({ record }));
      await app.reply('POST /folders', record);
    }
    expect(app.read(folders.selectors.selectAll)).toEqual([{ id: 1, folders: [child] }, child]);
  });
});
