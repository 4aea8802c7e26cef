import { randomBytes } from 'node:crypto';
import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { fromNodeHeaders, toNodeHandler } from 'better-auth/node';
import { admin, organization } from 'better-auth/plugins';
import type { NextFunction, Request, Response } from 'express';
import { compareWithScreen } from '../../.cache/manual/tenants/compare-with-screen';
import type { FixtureServer } from '../support/fixture-server';
import { PASSWORD } from './tabs';

const TABLES = 'user session account verification organization member invitation'.split(' ');

/**
 * Adds better-auth and an API to the server. ada is an administrator, and a member of two
 * organisations. `/api/notes` compares the tenant as the manual says, and `/api/trusting` does not.
 */
export async function addBetterAuth(server: FixtureServer) {
  const auth = betterAuth({
    baseURL: server.origin(),
    secret: randomBytes(32).toString('hex'),
    session: { updateAge: 0 },
    database: memoryAdapter(Object.fromEntries(TABLES.map((name) => [name, []]))),
    emailAndPassword: { enabled: true },
    plugins: [organization(), admin()],
    logger: { disabled: true },
    telemetry: { enabled: false },
  });

  async function addUser(name: string, role: 'admin' | 'user') {
    const body = { name, role, email: `${name}@example.com`, password: PASSWORD };
    return (await auth.api.createUser({ body })).user.id;
  }
  const [ada, bob] = await Promise.all([addUser('ada', 'admin'), addUser('bob', 'user')]);
  const addOrganization = async (name: string) =>
    (await auth.api.createOrganization({ body: { name, slug: name, userId: ada } }))!.id;
  const [acme, globex] = [await addOrganization('acme'), await addOrganization('globex')];

  async function requireSession(request: Request, response: Response, next: NextFunction) {
    const found = await auth.api.getSession({ headers: fromNodeHeaders(request.headers) });
    if (!found) return void response.sendStatus(401);
    Object.assign(response.locals, found);
    next();
  }

  /** As whom and where each note was saved. */
  const saved: string[] = [];
  function save({ method }: Request, response: Response) {
    const { user, session } = response.locals;
    if (method === 'POST') saved.push(`${user.name} in ${session.activeOrganizationId ?? ''}`);
    response.json({});
  }

  server.routes
    .all('/api/auth/*path', toNodeHandler(auth))
    .all('/api/notes', compareWithScreen(auth), save)
    .all('/api/trusting', requireSession, save);
  return { ada, bob, acme, globex, saved };
}
