// What both apps share: their bootstrap, and a handle for the tests.
import { HttpClient } from '@angular/common/http';
import {
  type ApplicationConfig,
  DOCUMENT,
  inject,
  Injector,
  NgZone,
  provideZoneChangeDetection,
  runInInjectionContext,
  type Type,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { Router } from '@angular/router';
import { type MetaReducer, provideStore } from '@ngrx/store';
import { provideAuthogonal as provideWithNgrx } from 'authogonal';
import { restBackend, type RestBackendOptions } from 'authogonal/rest';
import { type AuthogonalConfig, injectAuth, provideAuthogonal } from 'authogonal/signals';
import { firstValueFrom } from 'rxjs';

/** What a test may change. The server puts it in the page. */
export interface Settings {
  readonly app?: 'web' | 'ionic';
  readonly zone?: boolean;
  readonly ngrx?: boolean;
  /** In place of the back end that `ng add` wrote. */
  readonly backend?: RestBackendOptions;
  readonly withoutOnSessionEnd?: boolean;
  /** Names among the web app's optional parts. */
  readonly extras?: string[];
}

type Commands = Record<string, (...args: never[]) => unknown>;

declare global {
  interface Window {
    settings: Settings;
    started: Promise<void>;
    /** Runs a command as a click handler would: in Angular's zone. Set once the app has started. */
    run(command: string, ...args: unknown[]): Promise<unknown>;
  }
}

export const { settings } = window;

const COMMANDS = {
  login: (userId: string) =>
    injectAuth().login({ userId, password: 'correct-horse', remember: true }),
  logout: () => void injectAuth().logout(),
  logoutAndGo(url: string) {
    void injectAuth().logout();
    void inject(Router).navigateByUrl(url);
  },
  logoutAndLeave(url: string) {
    void injectAuth().logout();
    inject(DOCUMENT).location.assign(url);
  },
  status: () => injectAuth().status(),
  error: () => injectAuth().error(),
  go: (url: string) => inject(Router).navigateByUrl(url),
  /** Gives the reply's body, or the failure's code or status. */
  request: (method: string, url: string) =>
    firstValueFrom(inject(HttpClient).request(method, url)).catch(
      (error) => error.code ?? error.status,
    ),
};

export interface App {
  readonly root: Type<unknown>;
  readonly providers: ApplicationConfig['providers'];
  readonly commands: Commands;
  readonly reducers?: object;
  readonly metaReducers?: MetaReducer[];
  /** The configuration that `ng add` wrote. */
  readonly config: AuthogonalConfig;
}

export async function start({ root, providers, commands, ...app }: App) {
  const config: AuthogonalConfig = {
    ...app.config,
    ...(settings.backend && { backend: restBackend(settings.backend) }),
    ...(settings.withoutOnSessionEnd && { onSessionEnd: undefined }),
  };
  const { injector } = await bootstrapApplication(root, {
    providers: [
      settings.ngrx
        ? [provideWithNgrx(config), provideStore(app.reducers, { metaReducers: app.metaReducers })]
        : provideAuthogonal(config),
      settings.zone ? provideZoneChangeDetection() : [],
      providers,
    ],
  });

  const all: Commands = { ...COMMANDS, ...commands };
  window.run = async (command, ...args) =>
    injector
      .get(NgZone)
      .run(() =>
        runInInjectionContext(injector.get(Injector), () => all[command]!(...(args as never[]))),
      );
}
