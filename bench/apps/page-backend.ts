import { FetchBackend, HttpBackend, type HttpRequest, HttpResponse } from '@angular/common/http';
import { inject, type Provider } from '@angular/core';
import { of } from 'rxjs';

/** Answers URLs with `/items` at once, in the page. Any other request goes to the server. */
export function providePageBackend(answer: (request: HttpRequest<unknown>) => unknown): Provider {
  const useFactory = (): HttpBackend => {
    const network = inject(FetchBackend);
    return {
      handle: (request) =>
        request.url.includes('/items')
          ? of(new HttpResponse({ body: answer(request) }))
          : network.handle(request),
    };
  };
  return [FetchBackend, { provide: HttpBackend, useFactory }];
}
