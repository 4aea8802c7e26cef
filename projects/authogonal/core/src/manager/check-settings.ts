import { advice } from '../errors/advice';
import { configError } from '../errors/auth-error';
import type { Services } from '../services/assemble-backends';
import type { Settings } from '../services/settings';
import type { RenewOn } from '../services/session-options';

/** The name becomes part of cookies' names. */
export function checkName(name: string): void {
  if (!/^[\w-]+$/.test(name)) throw configError('name', advice('takes letters, digits, - and _'));
}

/** Throws, naming the option, where a setting cannot work. */
export function checkSettings<U>(settings: Settings & Services<U>): void {
  checkServices(settings);
  const { classifyError, onSessionEnd, tenant, renewOn = [], adopt, checkUserEvery = 1 } = settings;
  for (const [option, value] of Object.entries({ classifyError, onSessionEnd, tenant })) {
    if (value && typeof value !== 'function') throw configError(option, advice('takes a function'));
  }
  const isRenewOnEntry = (entry: RenewOn[number]): boolean =>
    typeof entry === 'function' || (entry >= 400 && entry < 600);
  if (!Array.isArray(renewOn) || !renewOn.every(isRenewOnEntry)) {
    throw configError('renewOn', advice('takes statuses or functions in a list, like [401, 403]'));
  }
  if (adopt && (typeof adopt.read !== 'function' || typeof adopt.clear !== 'function')) {
    throw configError('adopt', advice('needs read() and clear() methods'));
  }
  if (!Number.isFinite(checkUserEvery) || checkUserEvery < 1) {
    throw configError('checkUserEvery', advice('takes seconds from 1 upwards, like 300'));
  }
}

function checkServices<U>(services: Services<U>): void {
  requireMethod('passwordLoginService', services.passwordLoginService, 'loginWithUserId');
  requireMethod('tokenLoginService', services.tokenLoginService, 'loginWithRefreshToken');
  requireMethod('userService', services.userService, 'getUserDetails');
  requireMethod('logoutService', services.logoutService, 'logout');
  for (const [type, authenticator] of Object.entries(services.authenticators ?? {})) {
    requireMethod(`authenticators.${type}`, authenticator, 'authenticate');
  }
}

function requireMethod<S>(option: string, service: S | undefined, method: keyof S & string): void {
  if (service !== undefined && typeof service?.[method] !== 'function') {
    throw configError(option, advice(`needs a ${method}() method`));
  }
}
