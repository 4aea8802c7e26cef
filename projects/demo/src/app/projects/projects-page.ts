import { httpResource } from '@angular/common/http';
import { Component } from '@angular/core';

@Component({
  selector: 'app-projects-page',
  template: `
    <div class="stack">
      <h1>Projects</h1>
      @if (projects.hasValue()) {
        @for (project of projects.value(); track project.id) {
          <h2 class="card">{{ project.name }}</h2>
        }
      }
    </div>
  `,
})
export class ProjectsPage {
  protected readonly projects = httpResource<{ id: string; name: string }[]>(() => '/api/projects');
}
