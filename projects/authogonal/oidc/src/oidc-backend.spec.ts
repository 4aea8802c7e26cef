import { createLoginCredentials, type UserCredentials } from 'authogonal/core';
import { FakeBrowser } from './fake-browser.fixture';

describe('oidcBackend beside others', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  it('leaves each session to the back end that issued it', async () => {
    const tokens = { accessToken: 'access', refreshToken: 'refresh' };
    const refresh = jasmine.createSpy().and.returnValue(tokens);
    browser.otherBackends = [
      {
        authenticators: { password: { authenticate: () => tokens } },
        refresh,
        loadUser: () => 'bob',
      },
    ];
    const renewals = () => [browser.provider.sentTo('/token').length - 1, refresh.calls.count()];

    await browser.logIn();
    await browser.manager.onAccessExpired();
    expect(renewals()).toEqual([1, 0]);

    await browser.manager.manualLogin(createLoginCredentials({ userId: 'bob', password: 'horse' }));
    await browser.manager.onAccessExpired();
    expect(renewals()).toEqual([1, 1]);

    await browser.manager.logout();
    expect(browser.leftFor).toBeUndefined();
  });

  it('tells two providers apart by name, even on one redirect URI', async () => {
    browser.configs = () => [{}, { name: 'partner', mapUser: () => 'from the partner' }];
    await browser.logIn({ credentialType: 'partner' } as unknown as UserCredentials);
    expect(browser.state).toEqual(
      jasmine.objectContaining({ user: 'from the partner', error: null }),
    );
  });
});
