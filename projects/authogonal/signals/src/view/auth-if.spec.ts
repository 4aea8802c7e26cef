import { Component, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthogonalModule } from 'authogonal';
import { describeBoth, type App, signedIn, startApp, until, type User } from '../app.fixture';

// Compiled with strict templates: `user` must be a User for `nameOf` to take it.
@Component({
  imports: [AuthogonalModule],
  template: `
    <i *authIf="'unknown'">wait</i>
    <i *authIf="'anonymous'">guest</i>
    <i *authIf="'unavailable'">down</i>
    <b *authIf="'authenticated'; let user">{{ user?.['name'] }}</b>
    <i *authIf="isAdmin; else plain; let user">admin {{ nameOf(user) }}</i>
    <ng-template #plain><i>plain</i></ng-template>
  `,
})
class Menu {
  readonly isAdmin = (user: User) => user.admin;
  readonly nameOf = (user: User | null) => user!.name;
}

@Component({
  imports: [AuthogonalModule],
  template: `<i *authIf="isAdmin; else plain">secret</i><ng-template #plain>plain</ng-template>`,
})
class Roles {
  readonly isAdmin = (user: { roles: string[] }) => user.roles.includes('admin');
}

function render(app: App) {
  const fixture = TestBed.createComponent(Menu);
  const element = fixture.nativeElement as HTMLElement;
  function shown() {
    fixture.detectChanges();
    return [...element.children].map((child) => child.textContent);
  }
  return { ...app, shown, element };
}

describeBoth('*authIf', () => {
  it('follows the status and the user, and shows no else template until it knows', async () => {
    const app = render(startApp());
    expect(app.shown()).toEqual(['wait']);
    await until(() => app.auth.status() === 'anonymous');
    expect(app.shown()).toEqual(['guest', 'plain']);
    await app.login();
    expect(app.shown()).toEqual(['ada', 'admin ada']);
    await app.auth.logout();
    expect(app.shown()).toEqual(['guest', 'plain']);
  });

  it('keeps its content through a reload of the user, but not for the next user', async () => {
    const app = render(await signedIn());
    app.shown();
    const first = app.element.querySelector('b');
    app.server.routes['/auth/me'] = () => ({ body: { name: 'Ada L.', admin: false } });
    await app.auth.reloadUser();
    expect(app.shown()).toEqual(['Ada L.', 'plain']);
    expect(app.element.querySelector('b')).toBe(first);
    await app.login('bob');
    app.shown();
    expect(app.element.querySelector('b')).not.toBe(first);
  });

  it("shows the else template, and not the last user's content, where its test throws", async () => {
    const logged = spyOn(console, 'error');
    const app = await signedIn();
    const fixture = TestBed.createComponent(Roles);
    const shown = () => (fixture.nativeElement as HTMLElement).textContent;
    await app.auth.updateSession({ user: { name: 'ada', roles: ['admin'] } as never });
    fixture.detectChanges();
    expect(shown()).toBe('secret');
    await app.login('bob');
    fixture.detectChanges();
    expect(shown()).toBe('plain');
    expect(logged).toHaveBeenCalledOnceWith(jasmine.any(TypeError));
  });

  it('shows an outage at start-up', async () => {
    const first = await signedIn();
    first.server.down = true;
    const app = render(first.reload());
    await until(app.auth.error);
    expect(app.shown()).toEqual(['down', 'plain']);
  });

  it('shows neither branch on a server', async () => {
    const app = render(startApp({}, [{ provide: PLATFORM_ID, useValue: 'server' }]));
    await app.login();
    expect(app.shown()).toEqual(['wait']);
  });
});
