import { TestBed } from '@angular/core/testing';
import { provideStore } from '@ngrx/store';
import { injectAuth, provideAuthogonal } from 'authogonal';

describe('provideAuthogonal', () => {
  it('signs in and out', async () => {
    TestBed.configureTestingModule({
      providers: [
        provideStore(),
        provideAuthogonal({
          passwordLoginService: { loginWithUserId: () => ({ accessToken: 'a' }) },
          userService: { getUserDetails: () => ({ name: 'ada' }) },
        }),
      ],
    });
    const auth = TestBed.runInInjectionContext(() => injectAuth());
    expect(await auth.login({ userId: 'ada', password: 'correct-horse' })).toBeTrue();
    expect(auth.user()).toEqual({ name: 'ada' });
    expect(await auth.getAccessToken()).toBe('a');
    await auth.logout();
    expect(auth.status()).toBe('anonymous');
  });
});
