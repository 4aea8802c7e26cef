import type { Action } from '@ngrx/store';
import type { Change } from '../records/edits';
import type { Shape } from '../records/shape';
import type { CollectionActions } from '../store/actions';
import type { Caller } from './caller';
import type { CollectionSelectors } from '../store/selectors';

/** What reads and writes work with. It lasts for one user, and does nothing afterwards. */
export interface Context<T, Raw> extends Caller<T> {
  readonly actions: CollectionActions<T, Raw>;
  readonly selectors: CollectionSelectors<T>;
  readonly shape: Shape<T>;
  select<V>(selector: (root: object) => V): V;
  emit(action: Action): void;
  updateRelated(change: Change<T>): void;
}
