import { outcomeOf, start } from './start';
import { Component, inject } from '@angular/core';
import { provideAuthogonal } from 'authogonal/signals';
import { authogonalConfig } from 'manual/auth/authogonal.config';
import { Avatar } from 'manual/avatar';
import { Downloads } from 'manual/downloads';

// No guard takes the avatar away, so it has to follow the session by itself.
@Component({ selector: 'app-root', imports: [Avatar], template: '<app-avatar />' })
class App {}

void start(App, [provideAuthogonal(authogonalConfig)], () => {
  const downloads = inject(Downloads);
  return { save: (url: string, name: string) => outcomeOf(downloads.save(url, name)) };
});
