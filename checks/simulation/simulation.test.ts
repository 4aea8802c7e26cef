import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { simulate } from './simulate';

const SCHEDULES = 2_000;
const SEED = 20_300_101;

test(`every invariant holds in ${SCHEDULES} schedules`, async () => {
  const { runs, failure } = await simulate(SCHEDULES, SEED);
  assert.equal(failure && [...failure.story, ...failure.violations].join('\n'), undefined);
  assert.equal(runs, SCHEDULES);
});

/** Each takes one safeguard out of the core, to show that the simulation would notice. */
const MUTANTS = [
  {
    without: 'the lock',
    file: 'session/record-store.ts',
    cut: /await this\.#platform\.lock\(\)/,
    put: '() => undefined',
    caughtBy: /spent twice/,
  },
  {
    without: 'the re-read under the lock',
    file: 'session/record-store.ts',
    cut: /await this\.sync\(\);(?=\s+return await task)/,
    put: '',
    caughtBy: /spent twice/,
  },
  {
    without: 'the logout check on a late reply',
    file: 'lifecycle/renewal/spend.ts',
    cut: /(?=if \(session && hasSameTokens\(session, spent\)\))/,
    put: 'if (!session) await store.replace(renewed);',
    caughtBy: /nothing revives/,
  },
  {
    without: 'the logout check before asking for a cookie',
    file: 'lifecycle/cookie/discover.ts',
    cut: /if \(storedSession\(context\) \|\| marks\.isLogoutOwed\) return false;/,
    put: 'return !storedSession(context);',
    caughtBy: /nothing revives/,
  },
  {
    without: 'the repeat of a failed logout call',
    file: 'lifecycle/revocation/decide-revocation.ts',
    cut: /\? 'repeat'/,
    put: "? 'stop'",
    caughtBy: /the server hears/,
  },
  {
    without: "the relay's look for a kept reply",
    file: 'relay/sender.ts',
    cut: /if \(!isSameRenewal\(entry, offer\)\) continue;/,
    put: 'continue;',
    caughtBy: /spent twice/,
  },
  {
    without: 'the check that the same user has signed in again',
    file: 'reauthentication/reauthenticator.ts',
    cut: /compareOwners\(earlier\.owner, session\.owner\) !== 'same'/,
    put: 'false',
    caughtBy: /crosses users/,
  },
  {
    without: "the check that an update is the session's own",
    file: 'lifecycle/user/update-session.ts',
    cut: /await isSomeoneElses\([^)]*\)/,
    put: 'false',
    caughtBy: /crosses users/,
  },
];

for (const { without, file, cut, put, caughtBy } of MUTANTS) {
  test(`it fails without ${without}`, async (t) => {
    const outfile = join(__dirname, '../../.cache/mutants', `${without.replaceAll(' ', '-')}.cjs`);
    await build({
      entryPoints: [join(__dirname, 'simulate.ts')],
      outfile,
      bundle: true,
      platform: 'node',
      plugins: [
        {
          name: 'mutate',
          setup: ({ onLoad }) =>
            onLoad(
              { filter: new RegExp(`core.src.${file.replaceAll('/', '.')}$`) },
              async ({ path }) => {
                const source = await readFile(path, 'utf8');
                assert.match(source, cut);
                return { contents: source.replace(cut, put), loader: 'ts' };
              },
            ),
        },
      ],
    });
    const mutant = (await import(outfile)) as { simulate: typeof simulate };
    const { runs, failure } = await mutant.simulate(SCHEDULES, SEED, caughtBy);
    assert.match(failure?.violations[0] ?? 'no failure', caughtBy);
    t.diagnostic(`schedule ${runs}: ${failure?.violations[0]}`);
  });
}
