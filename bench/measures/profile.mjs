import { dirname } from 'node:path/posix';
import { bytesByOrigin } from '../bundle.mjs';
import { figure, table } from '../report.mjs';

const bySize = (a, b) => b.bytes - a.bytes;
const sum = (parts) => parts.reduce((total, { bytes }) => total + bytes, 0);

/** One row for each folder of the library, and for each package, that `app` has more of. */
async function added(app, baseline) {
  const before = await bytesByOrigin(baseline);
  const groups = new Map();
  for (const [origin, after] of await bytesByOrigin(app)) {
    const bytes = after - (before.get(origin) ?? 0);
    const [group, file] = origin.endsWith('.ts')
      ? [`\`${dirname(origin)}\``, /([^/]+)\.ts$/.exec(origin)[1]]
      : ['Outside the library', origin];
    groups.set(group, [...(groups.get(group) ?? []), { file, bytes }]);
  }
  const rows = [...groups].map(([group, files]) => ({ group, files, bytes: sum(files) }));
  // Smaller differences come from the names that the minifier hands out.
  const matters = ({ bytes }) => Math.abs(bytes) >= 100;
  const list = (files) => files.sort(bySize).map(({ file, bytes }) => `${file} ${figure(bytes)}`);
  return table(
    ['Origin', 'Minified bytes', 'Files of 100 bytes or more'],
    [
      ...rows
        .filter(matters)
        .sort(bySize)
        .map(({ group, files, bytes }) => [
          group,
          figure(bytes),
          list(files.filter(matters)).join('; '),
        ]),
      ['Total', figure(sum(rows)), ''],
    ],
  );
}

export async function measure() {
  return [
    '`authogonal/signals` with own services:',
    await added('authogonal-signals', 'plain'),
    'What `authogonal` and NgRx add to that:',
    await added('authogonal', 'authogonal-signals'),
    'What `authogonal/oidc` adds to that:',
    await added('authogonal-oidc', 'authogonal'),
  ].join('\n\n');
}
