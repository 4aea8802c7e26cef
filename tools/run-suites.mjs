// Runs the npm scripts named on the command line, each whatever the last did, and sums their counts.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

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

async function run(script) {
  console.log(`\n=== npm run ${script}`);
  const started = Date.now();
  const child = spawn(`npm run --silent ${script}`, {
    shell: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    process.stdout.write(text);
  });
  const [code] = await once(child, 'close');
  const [passed, failed] = countsIn(stripVTControlCharacters(output));
  // A suite can fail with no failing test, and one that ran no test has proved nothing.
  const broken = code !== 0 || (script.startsWith('test') && passed === 0);
  return {
    script,
    passed,
    failed: failed || Number(broken),
    seconds: Math.round((Date.now() - started) / 1000),
  };
}

const results = [];
for (const script of process.argv.slice(2)) results.push(await run(script));

console.log();
for (const { script, passed, failed, seconds } of results) {
  console.log(
    `${failed ? 'FAIL' : 'ok  '} ${script}: ${passed ? `${passed} tests, ` : ''}${seconds} s`,
  );
}
const total = (field) => results.reduce((sum, result) => sum + result[field], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') ? 1 : 0;
