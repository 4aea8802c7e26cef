import { FetchBackend, HttpBackend, type HttpRequest, HttpResponse } from '@angular/common/http';
import { inject, type Provider } from '@angular/core';
import { NEVER, of } from 'rxjs';

/** Answers URLs with `/items` at once, in the page, and those with `/endless` never. Any other request goes to the server. */
export function providePageBackend(answer: (request: HttpRequest<unknown>) => unknown): Provider {
  const useFactory = (): HttpBackend => {
    const network = inject(FetchBackend);
    return {
      handle(request) {
        if (request.url.includes('/items')) return of(new HttpResponse({ body: answer(request) }));
        return request.url.includes('/endless') ? NEVER : network.handle(request);
      },
    };
  };
  return [FetchBackend, { provide: HttpBackend, useFactory }];
}
