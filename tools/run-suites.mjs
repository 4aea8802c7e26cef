// Runs the npm scripts named on the command line, each whatever the last did, and sums their counts.
// Scripts joined by `+` run two at a time, so that one computes while the other waits. They must not
// depend on each other, or write the same files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const MOST_NAMED = 10;
/** More would starve the browser tests on two cores, since most suites have two workers of their own. */
const AT_ONCE = 2;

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
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    print(text);
  });
  child.stderr.setEncoding('utf8').on('data', print);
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

/** Starts each script, in order, when a place is free. Each prints when it ends, so that no lines mix. */
async function runGroup(scripts) {
  if (scripts.length === 1) return [await run(scripts[0], (text) => process.stdout.write(text))];
  const waiting = [...scripts.entries()];
  const results = [];
  async function work() {
    while (waiting.length) {
      const [index, script] = waiting.shift();
      console.log(`Started ${script}`);
      const held = [];
      results[index] = await run(script, (text) => held.push(text));
      process.stdout.write(held.join(''));
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return results;
}

const results = [];
for (const group of process.argv.slice(2)) results.push(...(await runGroup(group.split('+'))));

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
