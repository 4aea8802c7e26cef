import { httpResource } from '@angular/common/http';
import { Component } from '@angular/core';
import type { AppUser } from '../auth/app-user';

@Component({
  selector: 'app-admin-page',
  templateUrl: './admin-page.html',
  styleUrl: './admin-page.css',
})
export class AdminPage {
  protected readonly users = httpResource<(AppUser & { secondFactor: boolean })[]>(
    () => '/api/users',
  );
}
