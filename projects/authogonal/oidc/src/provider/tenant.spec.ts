import { FakeBrowser } from '../fake-browser.fixture';
import { ISSUER } from '../fake-provider.fixture';
import { fitsTemplate } from './tenant';

const TEMPLATE = `${ISSUER}/{tenantid}/v2.0`;
const issuerOf = (tenant: string) => `${ISSUER}/${tenant}/v2.0`;

describe('an issuer with a placeholder for the tenant', () => {
  const table: [string, string, boolean][] = [
    [TEMPLATE, issuerOf('organizations'), true],
    [TEMPLATE, issuerOf('a/b'), false],
    [TEMPLATE, issuerOf(''), false],
    [TEMPLATE, 'https://other.example.test/common/v2.0', false],
    ['https://{tenantid}/v2.0', `${ISSUER}/v2.0`, false],
    [issuerOf('one'), issuerOf('one'), false],
  ];
  for (const [template, issuer, fits] of table) {
    it(`${template} ${fits ? 'fits' : 'does not fit'} ${issuer}`, () => {
      expect(fitsTemplate(template, issuer)).toBe(fits);
    });
  }
});

describe('a provider for many tenants', () => {
  let browser: FakeBrowser;
  afterEach(() => browser.close());
  beforeEach(() => {
    const { provider } = (browser = new FakeBrowser());
    browser.configs = () => [{ issuer: issuerOf('organizations') }];
    provider.metadata = { issuer: TEMPLATE, authorization_response_iss_parameter_supported: false };
    provider.idClaims = { iss: issuerOf('one'), tid: 'one' };
  });

  for (const iss of [undefined, issuerOf('one')]) {
    it(`logs in and renews, with iss ${iss} in the callback`, async () => {
      expect(await browser.logIn(undefined, { iss })).toBeTrue();
      expect(await browser.manager.onAccessExpired()).toBeTrue();
      expect(browser.state.user).toEqual(jasmine.objectContaining({ tid: 'one' }));
    });
  }

  const refused: [Record<string, unknown>, string | undefined, RegExp][] = [
    [{ iss: issuerOf('two'), tid: 'one' }, undefined, /"iss"/],
    [{ iss: TEMPLATE }, undefined, /"tid"/],
    [{ iss: issuerOf('one'), tid: 'one' }, issuerOf('two'), /"iss"/],
  ];
  for (const [claims, iss, cause] of refused) {
    it(`refuses ${JSON.stringify(claims)} after a callback with iss ${iss}`, async () => {
      browser.provider.idClaims = claims;
      expect(await browser.logIn(undefined, { iss })).toBeFalse();
      browser.expectLoginError('invalid-reply', cause);
    });
  }

  it('ends the session when a renewal names another tenant', async () => {
    await browser.logIn(undefined, { iss: undefined });
    browser.provider.idClaims = { iss: issuerOf('two'), tid: 'two' };
    await browser.manager.onAccessExpired();
    expect(browser.state.status).toBe('anonymous');
  });
});
