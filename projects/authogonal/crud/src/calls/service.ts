import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { ɵresolve as resolve } from 'authogonal';
import { Refusal } from '../records/errors';
import type { CollectionConfig, CollectionService, RecordId } from '../config/options';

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
  return resolve(`the service of ${name}`, service!);
}

/** Keeps the list URL's query, and its trailing slash, on which some servers insist. */
function recordUrl(url: string, id: RecordId): string {
  // Browsers resolve `.` and `..` even when escaped, and half a surrogate pair has no escape.
  if (/^\.\.?$|\p{Surrogate}/u.test(String(id))) {
    throw new Refusal('invalid-id', 'This id cannot be written in a URL.');
  }
  return url.replace(/\/?(?:[?#].*)?$/, (end) => `/${encodeURIComponent(id)}${end}`);
}
