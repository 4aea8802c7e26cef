import { helpLink, warnDeveloper, warnInAnyBuild } from './advice';

const PAGE = 'node_modules/authogonal/docs/troubleshooting.md';

/** Runs `act` as a production build would. It is synchronous, so Angular never sees the flag. */
function inProduction(act: () => void): void {
  const globals = globalThis as { ngDevMode?: unknown };
  const { ngDevMode } = globals;
  globals.ngDevMode = false;
  try {
    act();
  } finally {
    globals.ngDevMode = ngDevMode;
  }
}

describe('a console warning', () => {
  let warn: jasmine.Spy;
  beforeEach(() => (warn = spyOn(console, 'warn')));

  it('ends with the section of the troubleshooting page, on a line of its own', () => {
    warnDeveloper('requests-have-no-token', 'it is wrong.');
    expect(warn).toHaveBeenCalledOnceWith(
      `Authogonal: it is wrong.\nSee ${PAGE}#requests-have-no-token`,
    );
  });

  it('passes further values on to the console', () => {
    const error = new Error('cause');
    warnInAnyBuild('it failed.', helpLink('signed-out-too-early'), error);
    expect(warn).toHaveBeenCalledOnceWith(
      `Authogonal: it failed.\nSee ${PAGE}#signed-out-too-early`,
      error,
    );
  });

  it('is not written in production, if it is only for developers', () => {
    inProduction(() => warnDeveloper('requests-have-no-token', 'it is wrong.'));
    expect(warn).not.toHaveBeenCalled();
  });

  it('has no link in production', () => {
    inProduction(() => warnInAnyBuild('it failed.', helpLink('signed-out-too-early')));
    expect(warn).toHaveBeenCalledOnceWith('Authogonal: it failed.');
  });
});
