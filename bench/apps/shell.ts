// The app whose size is measured. Each file in setups/ adds one library to it.
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { type ApplicationConfig, Component, inject, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { type CanActivateFn, provideRouter, RouterOutlet } from '@angular/router';

export interface Setup {
  providers: ApplicationConfig['providers'];
  guard?: CanActivateFn;
}

@Component({ selector: 'app-page', template: '{{ text() }}' })
class Page {
  readonly text = signal('');

  constructor() {
    inject(HttpClient)
      .get<string>('/api/text')
      .subscribe((text) => this.text.set(text));
  }
}

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class Root {}

export function start({ providers, guard }: Setup) {
  const routes = [{ path: '', component: Page, canActivate: guard && [guard] }];
  return bootstrapApplication(Root, {
    providers: [provideHttpClient(), provideRouter(routes), providers],
  });
}
