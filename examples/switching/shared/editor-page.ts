import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Router } from '@angular/router';

@Component({
  selector: 'app-editor-page',
  imports: [FormsModule],
  template: `
    <h1>New article</h1>
    @if (failed()) {
      <p role="alert">The article was not published.</p>
    }
    <form #form="ngForm" (ngSubmit)="publish(form.value)">
      <label>Title <input name="title" ngModel /></label>
      <button>Publish</button>
    </form>
  `,
})
export class EditorPage {
  readonly #http = inject(HttpClient);
  readonly #router = inject(Router);
  protected readonly failed = signal(false);

  protected publish(article: { title: string }): void {
    this.#http.post('/api/articles', { article }).subscribe({
      next: () => void this.#router.navigateByUrl('/'),
      error: () => this.failed.set(true),
    });
  }
}
