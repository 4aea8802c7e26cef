import { advice } from '../errors/advice';
import { configError } from '../errors/auth-error';
import type { ErrorClassifier } from '../errors/classify';
import { browserPlatform } from '../platform/browser-platform';
import { systemClock } from '../platform/clock';
import { localPlatform } from '../platform/local-platform';
import type { Platform } from '../platform/platform';
import { memoryStorage, type SessionStore } from '../platform/session-store';
import { createUrlMatcher } from '../requests/api-urls';
import type { AuthBackend } from '../services/backend';
import type { CredentialType } from '../services/credentials';
import type { RegisteredUser } from '../services/register';
import type { UserAuthenticator } from '../services/responses';
import type {
  LogoutService,
  PasswordLoginService,
  TokenLoginService,
  UserService,
} from '../services/services';
import type { AdoptOptions, RenewOn, SessionEnd } from '../services/session-options';
import type { AccessManager } from './access-manager';
import { createEngine, type EngineSettings } from './engine';
import { toAccessManager } from './internals';

/** Collects an AccessManager's services and options. */
export interface AccessManagerBuilder<U, R = object> {
  /** Logs in with a password. */
  setPasswordLoginService(service: PasswordLoginService): this;
  /** Renews with a refresh or remember-me token. */
  setTokenLoginService(service: TokenLoginService): this;
  /** Loads the user. */
  setUserService(service: UserService<U>): this;
  /** Tells the server of a logout. */
  setLogoutService(service: LogoutService): this;
  /** Adds a credential type, whose sessions renew through the single services. */
  setAuthenticator<T extends CredentialType>(type: T, authenticator: UserAuthenticator<U, T>): this;
  /** Adds a back end. Call it once for each. */
  setBackend(backend: AuthBackend<U>): this;
  /** Limits the enricher, which otherwise authorises whatever it is handed. */
  setApiUrls(apiUrls: readonly string[]): this;
  /** Default: IndexedDB in a page, memory elsewhere. */
  setStorage(store: SessionStore): this;
  /** Keeps two apps on one origin apart. Default: `authogonal`. */
  setName(name: string): this;
  /** The statuses, and tests of a reply, that renew the token and retry. Default: `[401]`. */
  setRenewOn(statuses: RenewOn): this;
  /** Names the user's tenant, such as an organisation. A change of tenant ends the session. */
  setTenant(tenant: (user: U) => string | number | null | undefined): this;
  /** Overrides how a service's failure is judged. */
  setErrorClassifier(classifier: ErrorClassifier): this;
  /** Stores the user too, starts signed in with no round trip, and checks in the background. */
  setInstantStart(enabled: boolean): this;
  /** Takes over the tokens that the app's earlier auth code stored, so that nobody is signed out. */
  setAdopt(adopt: AdoptOptions): this;
  /** Reloads the user at this interval while a tab is visible, with one call for all tabs. */
  setCheckUserEvery(seconds: number): this;
  /** Called in every tab, once for each session that ends or is replaced, ahead of its events. */
  setOnSessionEnd(onSessionEnd: (end: SessionEnd) => unknown): this;
  /** Throws where the configuration cannot work. */
  build(): AccessManager<U, R>;
}

type Draft<U> = Omit<EngineSettings<U>, 'createPlatform'> & {
  readonly apiUrls?: readonly string[];
  readonly storage?: SessionStore;
};

/** Starts the configuration of an AccessManager. */
export function newAccessManagerBuilder<U = RegisteredUser, R = object>(): AccessManagerBuilder<
  U,
  R
> {
  let draft: Draft<U> = {};

  function set(change: Draft<U>): AccessManagerBuilder<U, R> {
    for (const [option, value] of Object.entries(change)) {
      if (value === undefined || value === null)
        throw configError(option, advice(`is ${value}: give one`));
    }
    draft = { ...draft, ...change };
    return builder;
  }

  const builder: AccessManagerBuilder<U, R> = {
    setPasswordLoginService: (passwordLoginService) => set({ passwordLoginService }),
    setTokenLoginService: (tokenLoginService) => set({ tokenLoginService }),
    setUserService: (userService) => set({ userService }),
    setLogoutService: (logoutService) => set({ logoutService }),
    setAuthenticator: (type, authenticator) =>
      set({ authenticators: { ...draft.authenticators, [type]: authenticator } }),
    setBackend: (backend) => set({ backends: [...(draft.backends ?? []), backend] }),
    setApiUrls: (apiUrls) => set({ apiUrls }),
    setStorage: (storage) => set({ storage }),
    setName: (name) => set({ name }),
    setRenewOn: (renewOn) => set({ renewOn }),
    setTenant: (tenant) => set({ tenant }),
    setErrorClassifier: (classifyError) => set({ classifyError }),
    setInstantStart: (instantStart) => set({ instantStart }),
    setAdopt: (adopt) => set({ adopt }),
    setCheckUserEvery: (checkUserEvery) => set({ checkUserEvery }),
    setOnSessionEnd: (onSessionEnd) => set({ onSessionEnd }),
    build(): AccessManager<U, R> {
      const { apiUrls, storage } = draft;
      const createPlatform = (name: string): Platform =>
        typeof document === 'undefined'
          ? localPlatform(name, systemClock, storage ?? memoryStorage())
          : browserPlatform(name, systemClock, storage);
      return toAccessManager(
        createEngine({ ...draft, createPlatform }),
        apiUrls && createUrlMatcher(apiUrls),
      );
    },
  };
  return builder;
}
