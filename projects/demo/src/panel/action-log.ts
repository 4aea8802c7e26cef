import { DatePipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ActionHistory } from './action-history';

@Component({
  selector: 'app-action-log',
  imports: [DatePipe],
  template: `
    <ol aria-label="Actions, newest first">
      @for (entry of entries(); track entry.id) {
        <li>
          <details>
            <summary [class.failed]="entry.failed">
              <time>{{ entry.at | date: 'HH:mm:ss' }}</time>
              <span class="event">{{ entry.event }}</span>
              <span class="muted">{{ entry.source }}</span>
            </summary>
            <pre>{{ entry.json }}</pre>
          </details>
        </li>
      }
    </ol>
  `,
  styleUrl: './action-log.css',
})
export class ActionLog {
  protected readonly entries = inject(ActionHistory).entries;
}
