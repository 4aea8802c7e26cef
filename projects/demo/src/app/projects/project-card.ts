import { Component, computed, inject, input, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import { AddForm } from './add-form';
import { type Checked, type Project, projects, type Task, tasks } from './collections';
import { EditableRow } from './editable-row';
import { FailedWrite } from './failed-write';
import { KeepFocus } from './keep-focus';

@Component({
  selector: 'app-project-card',
  imports: [AddForm, EditableRow, KeepFocus],
  templateUrl: './project-card.html',
  styleUrl: './project-card.css',
})
export class ProjectCard {
  readonly project = input.required<Project>();

  readonly #store = inject(Store);
  readonly #adding = this.#store.selectSignal(tasks.selectors.selectPending('create'));
  protected readonly failed = inject(FailedWrite);
  protected readonly draft = signal('');
  protected readonly done = computed(() => this.project().tasks.filter(({ done }) => done).length);

  constructor() {
    inject(Actions)
      .pipe(ofType(tasks.actions.createSuccess), takeUntilDestroyed())
      .subscribe(({ record }) => {
        const isDraft =
          record.projectId === this.project().id && record.title === this.draft().trim();
        if (isDraft) this.draft.set('');
      });
  }

  protected rename(name: string): void {
    const { id, name: oldName } = this.project();
    const changes = { name, expected: { name: oldName } };
    this.#store.dispatch(projects.actions.update({ id, changes }));
  }

  protected remove(): void {
    this.#store.dispatch(projects.actions.remove({ id: this.project().id }));
  }

  protected addTask(title: string): void {
    const record = { projectId: this.project().id, title };
    if (!this.#adding()) this.#store.dispatch(tasks.actions.create({ record }));
  }

  protected changeTask({ id }: Task, changes: Partial<Checked<Task>>): void {
    this.#store.dispatch(tasks.actions.update({ id, changes }));
  }

  protected removeTask({ id }: Task): void {
    this.#store.dispatch(tasks.actions.remove({ id }));
  }
}
