import { Component, computed, inject, input, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import { AddForm } from './add-form';
import { projects, tasks } from './collections';
import { ProjectCard } from './project-card';

@Component({
  selector: 'app-projects-page',
  imports: [AddForm, ProjectCard, RouterLink],
  templateUrl: './projects-page.html',
  styleUrl: './projects-page.css',
})
export class ProjectsPage {
  /** From the query string. */
  readonly sort = input<string>();

  readonly #store = inject(Store);
  readonly #all = this.#store.selectSignal(projects.selectors.selectAll);
  readonly #adding = this.#store.selectSignal(projects.selectors.selectPending('create'));
  readonly #writeErrors = [projects, tasks].flatMap(({ selectors }) =>
    (['create', 'update', 'remove'] as const).map((write) =>
      this.#store.selectSignal(selectors.selectError(write)),
    ),
  );

  protected readonly draft = signal('');
  protected readonly loaded = this.#store.selectSignal(projects.selectors.selectLoaded);
  protected readonly readError = this.#store.selectSignal(projects.selectors.selectError('get'));
  protected readonly writeError = computed(() =>
    this.#writeErrors.map((error) => error()).find(Boolean),
  );
  protected readonly list = computed(() =>
    this.sort() === 'name'
      ? [...this.#all()].sort((one, other) => one.name.localeCompare(other.name))
      : this.#all(),
  );

  constructor() {
    this.load();
    // Cleared only now, so that a failure loses nothing that was typed.
    inject(Actions)
      .pipe(ofType(projects.actions.createSuccess), takeUntilDestroyed())
      .subscribe(() => this.draft.set(''));
  }

  protected load(): void {
    this.#store.dispatch(projects.actions.get());
  }

  protected add(name: string): void {
    if (!this.#adding()) this.#store.dispatch(projects.actions.create({ record: { name } }));
  }
}
