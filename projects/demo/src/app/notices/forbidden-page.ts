import { Component } from '@angular/core';
import { RouterLink } from '@angular/router';

@Component({
  selector: 'app-forbidden-page',
  imports: [RouterLink],
  template: `
    <div class="card narrow stack">
      <h1>Not allowed</h1>
      <p class="muted">That page is for admins.</p>
      <a class="button" routerLink="/projects">Back to your projects</a>
    </div>
  `,
})
export class ForbiddenPage {}
