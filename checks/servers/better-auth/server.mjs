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
  // The cookie recipe asks for an `updateAge` of 0. The default is a seventh of the lifetime.
  '/_test/lifetime': ({ seconds, updateAge = mode === 'cookie' ? 0 : seconds / 7 }) =>
    (auth = createAuth({ expiresIn: seconds, updateAge })),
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
  // As in better-auth's Express guide, which drops any cookie that this call sets.
  const headers = fromNodeHeaders(request.headers);
  const query = request.url.endsWith('?disableRefresh') ? { disableRefresh: true } : undefined;
  const session = await auth.api.getSession({ headers, query });
  response.writeHead(session ? 200 : 401, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ username: session?.user.name }));
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
process.stdin.on('end', () => process.exit()).resume();
