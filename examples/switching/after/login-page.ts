import { Component } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAuth } from 'authogonal/signals';
import { ErrorList } from '../shared/error-list';

@Component({
  selector: 'app-login-page',
  imports: [ErrorList, FormsModule],
  templateUrl: '../shared/login-page.html',
})
export class LoginPage {
  readonly #auth = injectAuth();
  protected readonly error = this.#auth.error;

  protected submit(email: string, password: string): void {
    void this.#auth.login({ userId: email, password, remember: true });
  }
}
