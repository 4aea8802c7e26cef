// Copied into the NgModule app before `ng add`: a Material dialog, and an interceptor of its own.
import {
  HTTP_INTERCEPTORS,
  HttpClient,
  type HttpHandler,
  type HttpInterceptor,
  type HttpRequest,
  provideHttpClient,
  withInterceptorsFromDi,
} from '@angular/common/http';
import { Component, inject, Injectable, NgModule } from '@angular/core';
import { MatDialog } from '@angular/material/dialog';
import { injectAuth } from 'authogonal';
import { tap } from 'rxjs';

/** The usual hand-written one. It must not see a 401 that a renewal can mend. */
@Injectable()
class LogOutOn401 implements HttpInterceptor {
  private readonly auth = injectAuth();

  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    const error = ({ status }: { status: number }) => status === 401 && this.auth.logout();
    return next.handle(request).pipe(tap({ error }));
  }
}

@NgModule({
  providers: [
    provideHttpClient(withInterceptorsFromDi()),
    { provide: HTTP_INTERCEPTORS, useClass: LogOutOn401, multi: true },
  ],
})
export class CoreModule {}

@Component({
  selector: 'app-details',
  template:
    '{{ projects }} <button (click)="load()">Load</button> <button (click)="auth.logout()">Sign out</button>',
})
class Details {
  private readonly http = inject(HttpClient);
  protected readonly auth = injectAuth();
  protected projects: unknown;

  protected load() {
    this.http.get('/api/projects').subscribe((projects) => (this.projects = projects));
  }
}

@Component({ selector: 'app-dialog-page', template: '<h1>Details</h1>' })
export class DialogPage {
  constructor() {
    inject(MatDialog).open(Details, { closePredicate: () => false });
  }
}
