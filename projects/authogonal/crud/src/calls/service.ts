import { HttpClient } from '@angular/common/http';
import { inject, InjectionToken, type ProviderToken } from '@angular/core';
import type { Eventual } from 'authogonal';
import { configError, Refusal } from '../records/errors';
import type { RecordId } from '../records/ids';
import type { CollectionConfig } from '../setup/config';

/** The app's own API, in place of `url`. An operation whose method is missing fails. */
export interface CollectionService<Raw> {
  get?(): Eventual<unknown>;
  getOne?(id: RecordId): Eventual<unknown>;
  create?(record: Partial<Raw>): Eventual<unknown>;
  update?(id: RecordId, changes: Partial<Raw>): Eventual<unknown>;
  remove?(id: RecordId): Eventual<unknown>;
}

export function injectService<T, Raw>({
  name,
  url,
  updateMethod = 'PATCH',
  service,
}: CollectionConfig<T, Raw>): CollectionService<Raw> {
  if (url) {
    const http = inject(HttpClient);
    return {
      get: () => http.get(url),
      getOne: (id) => http.get(recordUrl(url, id)),
      create: (record) => http.post(url, record),
      update: (id, body) => http.request(updateMethod, recordUrl(url, id), { body }),
      remove: (id) => http.delete(recordUrl(url, id)),
    };
  }
  if (typeof service !== 'function' && !(service instanceof InjectionToken)) {
    return service as CollectionService<Raw>;
  }
  const instance = inject(service as ProviderToken<CollectionService<Raw>>, { optional: true });
  if (instance) return instance;
  throw configError(`the service of ${name}`, "has no provider: give it providedIn: 'root'");
}

/** Keeps the list URL's query, and its trailing slash, on which some servers insist. */
function recordUrl(url: string, id: RecordId): string {
  // Browsers resolve `.` and `..` even when escaped, and half a surrogate pair has no escape.
  if (/^\.\.?$|\p{Surrogate}/u.test(String(id))) {
    throw new Refusal('invalid-id', 'This id cannot be written in a URL.');
  }
  return url.replace(/\/?(?:[?#].*)?$/, (end) => `/${encodeURIComponent(id)}${end}`);
}
