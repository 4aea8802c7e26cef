// Loads a list into a collection, and for comparison into a bare entity adapter.
import { runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { createEntityAdapter } from '@ngrx/entity';
import { provideStore, Store } from '@ngrx/store';
import { injectAuth, provideAuthogonal } from 'authogonal';
import { createCollection, provideCollection } from 'authogonal/crud';
import { filter, firstValueFrom } from 'rxjs';
import { ownServices } from './api';
import { providePageBackend } from './page-backend';

interface Item {
  id: number | string;
  title: string;
}

const items = createCollection<Item>({ name: 'items', url: '/api/items' });
const adapter = createEntityAdapter<Item>();

async function prepare() {
  let list: Item[] = [];
  const { injector } = await createApplication({
    providers: [
      provideStore(),
      provideAuthogonal(ownServices),
      provideCollection(items),
      providePageBackend(() => list),
    ],
  });
  const store = injector.get(Store);
  await runInInjectionContext(injector, injectAuth).login({ userId: 'ada', password: 'secret' });

  return {
    /** Through JSON, so that the records are laid out like those of a real reply. */
    makeList({ count, ids }: { count: number; ids: 'number' | 'UUID' }) {
      const made = Array.from({ length: count }, (_, index) => ({
        id: ids === 'UUID' ? crypto.randomUUID() : index,
        title: `Item ${index}`,
      }));
      list = JSON.parse(JSON.stringify(made)) as Item[];
    },
    nothing: () => undefined,
    async collection() {
      store.dispatch(items.actions.get({ force: true }));
      const pending = store.select(items.selectors.selectPending('get'));
      await firstValueFrom(pending.pipe(filter((isPending) => !isPending)));
      return store.selectSignal(items.selectors.selectAll)().length;
    },
    adapter: () =>
      adapter.getSelectors().selectAll(adapter.setAll(list, adapter.getInitialState())).length,
  };
}

Object.assign(window, { bench: prepare() });
