import { httpResource } from '@angular/common/http';
import { Component, computed } from '@angular/core';
import type { AppUser } from '../auth/app-user';
import { fromFailure } from '../forms/form-error';
import { LoadFailure } from '../forms/load-failure';

@Component({
  selector: 'app-admin-page',
  imports: [LoadFailure],
  templateUrl: './admin-page.html',
  styleUrl: './admin-page.css',
})
export class AdminPage {
  protected readonly users = httpResource<(AppUser & { secondFactor: boolean })[]>(
    () => '/api/users',
  );
  protected readonly error = computed(() => {
    const failure = this.users.error();
    return failure && fromFailure(failure);
  });
}
