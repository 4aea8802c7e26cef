import { describeBoth, signedIn, startApp } from '../app.fixture';
import { PASSWORD } from '../server.fixture';

describeBoth('login()', () => {
  for (const given of [undefined, null, 'a-secret-token']) {
    it(`says what it takes, and leaves the session, when given ${given}`, async () => {
      const { auth } = await signedIn();
      await expectAsync(auth.login(given as never)).toBeRejectedWithError(
        'Authogonal: login() takes { userId, password }, or credentials.',
      );
      expect(auth.status()).toBe('authenticated');
    });
  }

  it('warns of a misnamed input, and not of an empty one', async () => {
    const warn = spyOn(console, 'warn');
    const { auth } = startApp();
    await auth.login({ userId: '', password: '' });
    expect(warn).not.toHaveBeenCalled();
    await auth.login({ email: 'ada', password: PASSWORD } as never);
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('got no userId. It takes'));
  });
});
