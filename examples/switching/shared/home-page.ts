import { httpResource } from '@angular/common/http';
import { Component } from '@angular/core';

@Component({
  selector: 'app-home-page',
  template: `
    <h1>Articles</h1>
    @if (list.hasValue()) {
      <ul>
        @for (article of list.value().articles; track $index) {
          <li>{{ article.title }} by {{ article.author }}</li>
        }
      </ul>
    } @else if (list.error()) {
      <p role="alert">The articles could not be loaded.</p>
    }
  `,
})
export class HomePage {
  protected readonly list = httpResource<{ articles: { title: string; author: string }[] }>(
    () => '/api/articles',
  );
}
