import { ADA, BOB, open } from './page.fixture';

describe('the routes', () => {
  it('show the home page to anyone', async () => {
    const page = await open('/');
    expect(page.texts('h1')).toEqual(['Sign in, then try to break it']);
  });

  it('send a visitor to the login page, with the way back', async () => {
    const page = await open('/projects?sort=name');
    expect(page.url()).toBe('/login?returnUrl=%2Fprojects%3Fsort%3Dname');
  });

  it('keep bob out of /admin', async () => {
    const page = await open('/admin', { user: BOB });
    expect(page.texts('h1')).toEqual(['Not allowed']);
  });

  it('close /admin when ada loses her role', async () => {
    const page = await open('/admin', { user: ADA });
    expect(page.texts('h1')).toEqual(['Admin']);
    await page.auth.updateUser({ ...ADA, roles: [] });
    await page.settle();
    expect(page.texts('h1')).toEqual(['Not allowed']);
  });

  it('say so when the session has expired', async () => {
    const page = await open('/projects', { user: BOB });
    page.auth.expireSession();
    await page.settle();
    expect(page.texts('h1, [role=alert]')).toEqual(['Sign in', 'Your session has expired.']);
  });
});
