import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { compile } from './compile.mjs';

const merging = (module) => `
  declare module '${module}' {
    interface UserCredentialsDefinition { badge: { serial: number } }
  }`;

const using = (module, type = 'badge', serial = '7') => `
  import { createSuccessResponse, newAccessManagerBuilder, type UserAuthenticator } from '${module}';
  const reader: UserAuthenticator<string, 'badge'> = {
    authenticate: async ({ credentials }) =>
      createSuccessResponse('ada', { accessToken: credentials.serial.toFixed() }),
  };
  const manager = newAccessManagerBuilder<string>().setAuthenticator('badge', reader).build();
  manager.manualLogin({ credentialType: '${type}', credentials: { serial: ${serial} } });`;

const usingAngular = `
  import { AuthActions, injectAuth, provideAuthogonal } from 'authogonal';
  provideAuthogonal({ authenticators: { badge: reader } });
  injectAuth().login({ credentialType: 'badge', credentials: { serial: 7 } });
  AuthActions.login({ credentialType: 'badge', credentials: { serial: 7 } });`;

const messagesOf = (code) =>
  compile({ 'app.ts': code })
    .map(({ message }) => message)
    .join('\n');

for (const module of ['authogonal/core', 'authogonal']) {
  describe(`a credential type merged into '${module}'`, () => {
    for (const entry of ['authogonal/core', 'authogonal']) {
      it(`is accepted by what '${entry}' exports`, () => {
        const loaded = `import '${module}';`;
        const angular = entry === 'authogonal' ? usingAngular : '';
        assert.equal(messagesOf(loaded + merging(module) + using(entry) + angular), '');
      });
    }

    it('must have the data that it declares', () => {
      const messages = messagesOf(merging(module) + using(module, 'badge', "'seven'"));
      assert.match(messages, /'string' is not assignable to type 'number'/);
    });

    it('lends its data to no other type', () => {
      assert.match(messagesOf(merging(module) + using(module, 'password')), /serial/);
      assert.match(messagesOf(merging(module) + using(module, 'bagde')), /"bagde"/);
    });

    it('is unknown without the merge', () => {
      assert.match(messagesOf(using(module)), /"badge"' does not satisfy the constraint/);
    });
  });
}
