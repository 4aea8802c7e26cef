import { TestBed } from '@angular/core/testing';
import { createOpenPage } from './open-page';
import { page, routedApp } from './routed-app.fixture';

// If one of these fails after an update, Angular has changed how it uses a snapshot's `routeConfig`.
describe("Angular's router", () => {
  async function open() {
    const guard = jasmine.createSpy('canActivate').and.returnValue(true);
    const resolver = jasmine.createSpy('resolver').and.returnValue('data');
    const veto = jasmine.createSpy('canDeactivate').and.returnValue(true);
    const app = routedApp([
      page('edit', { canActivate: [guard], resolve: { resolver }, canDeactivate: [veto] }),
    ]);
    const openPage = TestBed.runInInjectionContext(createOpenPage);
    await app.go('/edit');
    return {
      ...app,
      openPage,
      route: app.router.config[0]!,
      calls: () => [guard, resolver, veto].map((spy) => spy.calls.count()),
      reloadPage: () => app.router.navigateByUrl('/edit', { onSameUrlNavigation: 'reload' }),
    };
  }

  it('runs no guard or resolver again for a page that only its strategy will not reuse', async () => {
    const app = await open();
    app.router.routeReuseStrategy.shouldReuseRoute = () => false;
    await app.reloadPage();
    expect([app.log, app.calls()]).toEqual([
      ['+edit', '-edit', '+edit'],
      [1, 1, 0],
    ]);
  });

  it('runs them again, and builds the page anew, once it is invalidated', async () => {
    const app = await open();
    app.openPage.invalidate([app.route]);
    await app.reloadPage();
    expect([app.log, app.calls()]).toEqual([
      ['+edit', '-edit', '+edit'],
      [2, 2, 1],
    ]);
  });

  it('skips canDeactivate for one navigation, and leaves the routes as they were', async () => {
    const app = await open();
    const before = { ...app.route };
    app.openPage.skipDeactivationGuards();
    expect([await app.go('/about'), app.calls()]).toEqual(['/about', [1, 1, 0]]);
    await app.go('/edit');
    await app.go('/about');
    expect([app.calls(), app.route]).toEqual([[2, 2, 1], before]);
  });
});
