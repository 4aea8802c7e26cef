import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export interface Started {
  readonly process: ChildProcess;
  readonly output: () => string;
  readonly exitCode: Promise<number | null>;
  /** The address that it printed. Rejects if it ends without one. */
  readonly address: () => Promise<string>;
}

/** Runs the script behind `npm start`, without the file watcher. */
export function start(env: Record<string, string>): Started {
  const child = spawn(process.execPath, ['tools/start.mjs', '--no-watch', '--no-live-reload'], {
    cwd: join(__dirname, '../../..'),
    env: { ...process.env, ...env },
  });
  let output = '';
  const exitCode = once(child, 'close').then(([code]) => code);
  const printed = new Promise<string | undefined>((resolve) => {
    void exitCode.then(() => resolve(undefined));
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        const address = /The demo is at (\S+)[^]*Ctrl-C/.exec(output)?.[1];
        if (address) resolve(address);
        // `ng serve` stays up after a failed build.
        else if (output.includes('generation failed')) child.kill();
      });
    }
  });
  return {
    process: child,
    output: () => output,
    exitCode,
    address: async () => (await printed) ?? Promise.reject(new Error(output)),
  };
}
