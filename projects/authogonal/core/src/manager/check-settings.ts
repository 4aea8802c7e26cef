import { advice } from '../errors/advice';
import { configError } from '../errors/auth-error';
import type { Settings } from '../lifecycle/settings/settings';

/** Throws, naming the option, where a setting cannot work. */
export function checkSettings(name: string, settings: Settings): void {
  const { classifyError, onSessionEnd, renewOn = [], adopt, checkUserEvery = 1 } = settings;
  if (!/^[\w-]+$/.test(name)) throw configError('name', advice('takes letters, digits, - and _'));
  for (const [option, value] of Object.entries({ classifyError, onSessionEnd })) {
    if (value && typeof value !== 'function') throw configError(option, advice('takes a function'));
  }
  if (!Array.isArray(renewOn) || !renewOn.every((status) => status >= 400 && status < 600)) {
    throw configError('renewOn', advice('takes statuses like [401, 403]'));
  }
  if (adopt && (typeof adopt.read !== 'function' || typeof adopt.clear !== 'function')) {
    throw configError('adopt', advice('needs read() and clear() methods'));
  }
  if (!Number.isFinite(checkUserEvery) || checkUserEvery < 1) {
    throw configError('checkUserEvery', advice('takes seconds from 1, like 300'));
  }
}
