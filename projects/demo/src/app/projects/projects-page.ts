import { Component, computed, inject, input, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import { fromCollectionError } from '../forms/form-error';
import { LoadFailure } from '../forms/load-failure';
import { AddForm } from './add-form';
import { projects } from './collections';
import { FailedWrite } from './failed-write';
import { KeepFocus } from './keep-focus';
import { ProjectCard } from './project-card';

@Component({
  selector: 'app-projects-page',
  imports: [AddForm, KeepFocus, LoadFailure, ProjectCard, RouterLink],
  providers: [FailedWrite],
  host: { '(input)': 'failed.forget()' },
  templateUrl: './projects-page.html',
  styleUrl: './projects-page.css',
})
export class ProjectsPage {
  /** From the query string. */
  readonly sort = input<string>();

  readonly #store = inject(Store);
  readonly #all = this.#store.selectSignal(projects.selectors.selectAll);
  readonly #adding = this.#store.selectSignal(projects.selectors.selectPending('create'));
  readonly #readError = this.#store.selectSignal(projects.selectors.selectError('get'));

  protected readonly failed = inject(FailedWrite);
  protected readonly draft = signal('');
  protected readonly loaded = this.#store.selectSignal(projects.selectors.selectLoaded);
  protected readonly readError = computed(() => {
    const error = this.#readError();
    return error && fromCollectionError(error);
  });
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
      .subscribe(({ record }) => {
        if (record.name === this.draft().trim()) this.draft.set('');
      });
  }

  protected load(): void {
    this.#store.dispatch(projects.actions.get());
  }

  protected add(name: string): void {
    if (!this.#adding()) this.#store.dispatch(projects.actions.create({ record: { name } }));
  }
}
