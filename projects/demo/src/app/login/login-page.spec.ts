import { ADA, open } from '../page.fixture';

describe('LoginPage', () => {
  async function submit(password: string) {
    const login = jasmine
      .createSpy()
      .and.callFake((sent) => (sent.password === 'right' ? ADA : null));
    const page = await open('/login?returnUrl=/admin', { login });
    page.type('[autocomplete=username]', 'ada');
    page.type('[type=password]', password);
    page.find('[type=checkbox]').click();
    page.find('button.primary').click();
    await page.settle();
    return { page, login };
  }

  it('sends what was typed, and leads on to the return URL', async () => {
    const { page, login } = await submit('right');
    expect(login).toHaveBeenCalledOnceWith({ userId: 'ada', password: 'right', remember: true });
    expect(page.url()).toBe('/admin');
  });

  it('shows a refusal, and keeps the username', async () => {
    const { page } = await submit('guess');
    expect(page.texts('[role=alert]')).toEqual([jasmine.stringContaining('wrong')]);
    expect(page.find('[autocomplete=username]').value).toBe('ada');
  });
});
