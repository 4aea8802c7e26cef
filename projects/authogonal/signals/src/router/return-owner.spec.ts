import { type Config, describeBoth } from '../app.fixture';
import { routedApp } from './routed-app.fixture';

describeBoth('The return URL that a session leaves', () => {
  async function landingOf(first: object, second: object, config: Config = {}) {
    const app = routedApp([], config);
    app.server.routes['/auth/me'] = () => ({ body: first });
    await app.login();
    await app.go('/projects');
    await app.auth.logout();
    await app.url();
    app.server.routes['/auth/me'] = () => ({ body: second });
    await app.login();
    return app.url();
  }

  const tenant = (user: object) => (user as { org: number }).org;
  const TABLE: [object, object, string, Config?][] = [
    [{ email: 'ada' }, { email: 'ada' }, '/projects'],
    [{ email: 'ada' }, { email: 'bob' }, '/'],
    [{ _id: 1 }, { _id: 2 }, '/'],
    [{ id: 1, org: 1 }, { id: '1', org: 1 }, '/projects', { tenant }],
    [{ id: 1, org: 1 }, { id: 1, org: 2 }, '/', { tenant }],
  ];
  for (const [first, second, url, config] of TABLE) {
    it(`leads ${JSON.stringify(second)} after ${JSON.stringify(first)} to ${url}`, async () =>
      expect(await landingOf(first, second, config)).toBe(url));
  }
});
