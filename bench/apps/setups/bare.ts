import { type HttpInterceptorFn, provideHttpClient, withInterceptors } from '@angular/common/http';
import type { Setup } from '../shell';
import { TOKEN } from '../token';

const header = `Bearer ${TOKEN}`;
const setHeader: HttpInterceptorFn = (request, next) =>
  next(request.clone({ headers: request.headers.set('Authorization', header) }));

export const setup: Setup = { providers: [provideHttpClient(withInterceptors([setHeader]))] };
