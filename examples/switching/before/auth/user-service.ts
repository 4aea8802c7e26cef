import { HttpClient } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { Router } from '@angular/router';
import { firstValueFrom, type Observable } from 'rxjs';
import type { User, UserReply } from '../../shared/user';
import { TokenStore } from './token-store';

@Injectable({ providedIn: 'root' })
export class UserService {
  readonly #http = inject(HttpClient);
  readonly #router = inject(Router);
  readonly #tokens = inject(TokenStore);
  readonly #user = signal<User | null>(null);
  readonly user = this.#user.asReadonly();

  async restore(): Promise<void> {
    if (!this.#tokens.get()) return;
    await this.#keep(this.#http.get<UserReply>('/api/user')).catch(() => this.#tokens.clear());
  }

  login(email: string, password: string): Promise<void> {
    const user = { email, password };
    return this.#keep(this.#http.post<UserReply>('/api/users/login', { user }));
  }

  signUp(user: object): Promise<void> {
    return this.#keep(this.#http.post<UserReply>('/api/users', { user }));
  }

  update(user: object): Promise<void> {
    return this.#keep(this.#http.put<UserReply>('/api/user', { user }));
  }

  logout(): void {
    this.#tokens.clear();
    this.#user.set(null);
    void this.#router.navigateByUrl('/login');
  }

  async #keep(call: Observable<UserReply>): Promise<void> {
    const { token, ...user } = (await firstValueFrom(call)).user;
    this.#tokens.save(token);
    this.#user.set(user);
  }
}
