import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import type { CollectionError, RecordId } from 'authogonal/crud';
import { type FormError, fromCollectionError } from '../forms/form-error';
import { projects, tasks } from './collections';

const WRITES = [projects, tasks].flatMap(({ actions }) => [
  actions.create.type,
  actions.update.type,
  actions.remove.type,
]);

/** The page's last failed write. It is forgotten at the next write, or when the person types. */
@Injectable()
export class FailedWrite {
  readonly #store = inject(Store);
  readonly #last = signal<{ place: RecordId; error: FormError } | null>(null);

  constructor() {
    const actions = inject(Actions).pipe(takeUntilDestroyed());
    const { actions: project } = projects;
    const { actions: task } = tasks;

    actions.pipe(ofType(...WRITES)).subscribe(() => this.forget());
    actions
      .pipe(ofType(project.createFailure))
      .subscribe(({ error }) => this.#note('new project', error));
    actions
      .pipe(ofType(task.createFailure))
      .subscribe(({ record, error }) => this.#note(`new task in ${record.projectId}`, error));
    actions
      .pipe(
        ofType(
          project.updateFailure,
          project.removeFailure,
          task.updateFailure,
          task.removeFailure,
        ),
      )
      .subscribe(({ id, error }) => this.#note(id, error));
  }

  ofRecord(id: string): FormError | null {
    return this.#at(id);
  }

  ofNewProject(): FormError | null {
    return this.#at('new project');
  }

  ofNewTask(projectId: string): FormError | null {
    return this.#at(`new task in ${projectId}`);
  }

  forget(): void {
    this.#last.set(null);
  }

  #at(place: RecordId): FormError | null {
    const last = this.#last();
    return last?.place === place ? last.error : null;
  }

  #note(place: RecordId, error: CollectionError): void {
    this.#last.set({ place, error: fromCollectionError(error) });
    // Another tab has changed the text. Loading it lets the editor show both texts.
    if (error.status === 409) this.#store.dispatch(projects.actions.get({ force: true }));
  }
}
