import { Component } from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';
import { injectAuth } from 'authogonal/signals';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  templateUrl: '../shared/app.html',
})
export class App {
  protected readonly auth = injectAuth();
}
