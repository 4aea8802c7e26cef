import { join } from 'node:path';
import { launch } from './launch';
import type { Subject } from './steps';

function nestJs(recipe: string, mode: string): Subject {
  const env = { TSX_TSCONFIG_PATH: join(__dirname, 'nestjs/tsconfig.json') };
  return {
    recipe,
    launch: () => launch(process.execPath, ['--import=tsx', 'nestjs/server.ts', mode], env),
    refusal: { message: 'The credentials were not accepted.', status: 401 },
  };
}

export const NESTJS_SUBJECTS: Subject[] = [
  { ...nestJs('NestJS', 'access'), cannotRevoke: true },
  { ...nestJs('NestJS, with a refresh token', 'refresh'), renews: true },
];
