import { HttpClient } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { catchError, EMPTY, exhaustMap, firstValueFrom, timer } from 'rxjs';

interface ServerState {
  readonly down: boolean;
  /** What Cleo's authenticator app shows now. */
  readonly code: string;
  readonly echoUrl: string;
}

const POLL_MS = 3_000;

/** The server's demo controls. They are outside `apiUrls`, so they never wait for a token. */
@Injectable({ providedIn: 'root' })
export class DemoServer {
  readonly #http = inject(HttpClient);
  readonly #state = signal<ServerState | undefined>(undefined);
  readonly state = this.#state.asReadonly();

  constructor() {
    // The code changes with time, and another tab may have moved a switch.
    const read = this.#http.get<ServerState>('/demo/state').pipe(catchError(() => EMPTY));
    timer(0, POLL_MS)
      .pipe(
        exhaustMap(() => read),
        takeUntilDestroyed(),
      )
      .subscribe((state) => this.#state.set(state));
  }

  async setDown(down: boolean): Promise<void> {
    this.#state.set(await firstValueFrom(this.#http.patch<ServerState>('/demo/state', { down })));
  }

  async pull(lever: 'expire' | 'revoke' | 'end' | 'age'): Promise<void> {
    await firstValueFrom(this.#http.post(`/demo/${lever}`, null));
  }

  /** Resolves with the names of the credential headers that reached another origin. */
  async callOtherOrigin(): Promise<string[]> {
    const { echoUrl } = await firstValueFrom(this.#http.get<ServerState>('/demo/state'));
    return firstValueFrom(this.#http.post<string[]>(echoUrl, null));
  }
}
