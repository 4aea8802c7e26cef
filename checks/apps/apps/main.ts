import { settings, start } from './start';

const loading = settings.app === 'ionic' ? import('./ionic') : import('./web');
window.started = loading.then(({ app }) => start(app));
