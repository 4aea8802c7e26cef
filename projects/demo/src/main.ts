import { platformBrowser } from '@angular/platform-browser';
import { AppModule } from './app/app-module';

// Passkeys do not work on an IP address, and the provider knows the app only by its host name.
if (location.hostname === '127.0.0.1')
  location.replace(location.href.replace('127.0.0.1', 'localhost'));
else platformBrowser().bootstrapModule(AppModule).catch(console.error);
