// better-auth on its memory adapter. Usage: node server.mjs cookie|bearer APP_ORIGIN
// Listens on a free loopback port, prints its origin, and ends when standard input closes.
import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { fromNodeHeaders, toNodeHandler } from 'better-auth/node';
import { bearer } from 'better-auth/plugins';

const [mode, baseURL] = process.argv.slice(2);
const tables = { user: [], session: [], account: [], verification: [] };
const secret = randomBytes(32).toString('hex');

function createAuth(session) {
  return betterAuth({
    baseURL,
    secret,
    session,
    database: memoryAdapter(tables),
    emailAndPassword: { enabled: true },
    plugins: mode === 'bearer' ? [bearer()] : [],
    logger: { disabled: true },
    telemetry: { enabled: false },
  });
}

let auth = createAuth();
for (const name of ['ada', 'bob']) {
  const body = { name, email: `${name}@example.com`, password: 'correct-horse' };
  await auth.api.signUpEmail({ body });
}

const controls = {
  // By default a session lasts a week, and is extended once it is a day old.
  '/_test/lifetime': ({ seconds }) =>
    (auth = createAuth({ expiresIn: seconds, updateAge: seconds / 7 })),
  '/_test/revoke': () => (tables.session.length = 0),
};

const server = createServer(async (request, response) => {
  // Bearer mode stands for an API on another site, whose cookies the browser does not send.
  if (mode === 'bearer') delete request.headers.cookie;
  if (request.url.startsWith('/api/auth/')) return toNodeHandler(auth)(request, response);
  if (request.url in controls) {
    controls[request.url](await json(request));
    return response.end();
  }
  const session = await auth.api.getSession({ headers: fromNodeHeaders(request.headers) });
  response.writeHead(session ? 200 : 401, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ username: session?.user.name }));
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
process.stdin.on('end', () => process.exit()).resume();
