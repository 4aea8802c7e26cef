import { Injectable } from '@angular/core';

const KEY = 'jwt';

@Injectable({ providedIn: 'root' })
export class TokenStore {
  get(): string | null {
    return localStorage.getItem(KEY);
  }

  save(token: string): void {
    localStorage.setItem(KEY, token);
  }

  clear(): void {
    localStorage.removeItem(KEY);
  }
}
