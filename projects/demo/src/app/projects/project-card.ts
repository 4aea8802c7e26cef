import { Component, computed, inject, input, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import { AddForm } from './add-form';
import { type Project, projects, type Task, tasks } from './collections';
import { EditableRow } from './editable-row';

@Component({
  selector: 'app-project-card',
  imports: [AddForm, EditableRow],
  templateUrl: './project-card.html',
  styleUrl: './project-card.css',
})
export class ProjectCard {
  readonly project = input.required<Project>();

  readonly #store = inject(Store);
  readonly #adding = this.#store.selectSignal(tasks.selectors.selectPending('create'));
  protected readonly draft = signal('');
  protected readonly done = computed(() => this.project().tasks.filter(({ done }) => done).length);

  constructor() {
    inject(Actions)
      .pipe(ofType(tasks.actions.createSuccess), takeUntilDestroyed())
      .subscribe(({ record }) => {
        if (record.projectId === this.project().id) this.draft.set('');
      });
  }

  protected rename(name: string): void {
    this.#store.dispatch(projects.actions.update({ id: this.project().id, changes: { name } }));
  }

  protected remove(): void {
    this.#store.dispatch(projects.actions.remove({ id: this.project().id }));
  }

  protected addTask(title: string): void {
    const record = { projectId: this.project().id, title };
    if (!this.#adding()) this.#store.dispatch(tasks.actions.create({ record }));
  }

  protected changeTask({ id }: Task, changes: Partial<Task>): void {
    this.#store.dispatch(tasks.actions.update({ id, changes }));
  }

  protected removeTask({ id }: Task): void {
    this.#store.dispatch(tasks.actions.remove({ id }));
  }
}
