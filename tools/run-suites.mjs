// Runs the npm scripts named on the command line, each whatever the last did, and sums their counts.
// Scripts joined by `+` run side by side, which suits those that keep one core busy and start no browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const MOST_NAMED = 10;

/** Reads the closing lines of this script, Karma, Node's test runner or Playwright. */
function countsIn(output) {
  const last = (pattern) => [...output.matchAll(pattern)].at(-1);
  const number = (pattern) => Number(last(pattern)?.[1] ?? 0);
  const own = last(/^(\d+) passed, (\d+) failed$/gm);
  if (own) return [Number(own[1]), Number(own[2])];
  const karma = last(/Executed (\d+) of \d+(?: \((\d+) FAILED\))?/g);
  if (karma) return [karma[1] - (karma[2] ?? 0), Number(karma[2] ?? 0)];
  return [
    number(/^[#ℹ] pass (\d+)$/gm) + number(/^ +(\d+) passed/gm),
    number(/^[#ℹ] fail (\d+)$/gm) + number(/^ +(\d+) failed/gm),
  ];
}

/** The failing tests, as the same four name them. A long log may be kept only by its end. */
function failuresIn(output) {
  const patterns = [
    /^ +failed: (.+)$/gm,
    /^\S*Chrom.*?\) (.+) FAILED$/gm,
    /^ *(?:not ok \d+ -|✖) (.+)$/gm,
    /^ +\d+\) (.+ › .+)$/gm,
  ];
  const matches = patterns.flatMap((pattern) => [...output.matchAll(pattern)]);
  return [...new Set(matches.map(([, name]) => name.trim()))];
}

async function run(script, print) {
  print(`\n=== npm run ${script}\n`);
  const started = Date.now();
  const child = spawn(`npm run --silent ${script}`, {
    shell: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    print(text);
  });
  const [code] = await once(child, 'close');
  const text = stripVTControlCharacters(output);
  const [passed, failed] = countsIn(text);
  // A suite can fail with no failing test, and one that ran no test has proved nothing.
  const broken = code !== 0 || (script.startsWith('test') && passed === 0);
  return {
    script,
    passed,
    failed: failed || Number(broken),
    failures: broken ? failuresIn(text).slice(0, MOST_NAMED) : [],
    seconds: Math.round((Date.now() - started) / 1000),
  };
}

/** The first prints as it goes, and the others once all have ended. */
async function runTogether([first, ...others]) {
  const held = others.map(() => []);
  const results = await Promise.all([
    run(first, (text) => process.stdout.write(text)),
    ...others.map((script, index) => run(script, (text) => held[index].push(text))),
  ]);
  process.stdout.write(held.flat().join(''));
  return results;
}

const results = [];
for (const group of process.argv.slice(2)) results.push(...(await runTogether(group.split('+'))));

console.log();
for (const { script, passed, failed, failures, seconds } of results) {
  console.log(
    `${failed ? 'FAIL' : 'ok  '} ${script}: ${passed ? `${passed} tests, ` : ''}${seconds} s`,
  );
  for (const name of failures) console.log(`     failed: ${name}`);
}
const total = (field) => results.reduce((sum, result) => sum + result[field], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') ? 1 : 0;
