import { start } from './start';
import { Component, inject } from '@angular/core';
import { Chat } from 'manual/chat';
import { providers } from 'manual/providers';

@Component({ selector: 'app-root', template: '{{ chat.messages().join() }}' })
class App {
  protected readonly chat = inject(Chat);
}

void start(App, providers, () => ({ chat: inject(Chat) }));
