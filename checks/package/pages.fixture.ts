// Copied into each new app: what a user would write after `ng add`.
import { httpResource } from '@angular/common/http';
import { ApplicationRef, Component, inject, signal } from '@angular/core';
import type { Routes } from '@angular/router';
import { authGuard, AuthIf, injectAuth } from 'authogonal';

@Component({
  selector: 'app-home',
  imports: [AuthIf],
  template: `
    <h1>Home</h1>
    <p *authIf="'authenticated'">Members only</p>
    <output>{{ auth.status() }}, {{ stable() ? 'stable' : 'busy' }}</output>
  `,
})
export class Home {
  protected readonly auth = injectAuth();
  protected readonly stable = signal(false);

  constructor() {
    if (typeof window === 'undefined') return;
    void inject(ApplicationRef)
      .whenStable()
      .then(() => this.stable.set(true));
  }
}

@Component({
  selector: 'app-projects',
  template: `
    <h1>Members only</h1>
    <p>{{ auth.user()?.name }} works on {{ projects.hasValue() ? projects.value() : '' }}</p>
    <input aria-label="Draft" />
    <button (click)="auth.login({ userId: 'ada', password: 'correct-horse' })">New session</button>
    <button (click)="auth.logout()">Sign out</button>
  `,
})
export class Projects {
  protected readonly auth = injectAuth<{ name: string }>();
  protected readonly projects = httpResource<string[]>(() => '/api/projects');
}

export const pages: Routes = [
  { path: '', component: Home },
  { path: 'projects', component: Projects, canActivate: [authGuard], canDeactivate: [() => false] },
  { path: 'on-server', component: Projects, canActivate: [authGuard] },
];
