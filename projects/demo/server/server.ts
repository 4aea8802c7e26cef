import cookieParser from 'cookie-parser';
import express from 'express';
import { Attempts } from './attempts';
import { authenticate } from './authenticate';
import { controlRoutes } from './control-routes';
import { cookieRoutes } from './cookie-routes';
import { listen } from './listen';
import { startOidcProvider } from './oidc-provider';
import { Passkeys } from './passkeys';
import { projectRoutes } from './project-routes';
import type { Projects } from './projects';
import { answerRefusals } from './refusal';
import { Sessions } from './sessions';
import { tokenRoutes } from './token-routes';
import { userRoutes } from './user-routes';
import { resetUsers } from './users';
import { offerXsrfCookie } from './xsrf';

export interface ServerOptions {
  /** Where the app is served. It reaches the API through a proxy there. */
  readonly appOrigin: string;
  readonly accessTokenSeconds: number;
}

export interface DemoServer {
  readonly origin: string;
  close(): Promise<void>;
}

/** Starts the API and the single sign-on provider, each on a free loopback port. */
export async function startServer(options: ServerOptions): Promise<DemoServer> {
  const provider = await startOidcProvider(options);
  const sessions = new Sessions(options.accessTokenSeconds);
  const projects = new Map<string, Projects>();
  const attempts = new Attempts();
  const passkeys = new Passkeys(options.appOrigin);
  const logins = { sessions, attempts, passkeys };
  const { server, origin, namedOrigin, close } = await listen();

  function resetData(): void {
    resetUsers();
    for (const kept of [projects, attempts, passkeys]) kept.clear();
  }

  const app = express()
    .disable('etag')
    .use(express.json(), cookieParser(), offerXsrfCookie, (_request, response, next) => {
      response.set('Cache-Control', 'no-store');
      next();
    })
    .use(
      controlRoutes({
        issuers: [sessions, provider],
        appOrigin: options.appOrigin,
        ownOrigin: namedOrigin,
        resetData,
      }),
    )
    .get('/config.json', (_request, response) => {
      response.json({ issuer: provider.issuer, clientId: provider.clientId });
    })
    .use('/api/auth', tokenRoutes(logins))
    .use('/api/refresh-cookie', cookieRoutes(logins, 'refresh'))
    .use('/api/session-cookie', cookieRoutes(logins, 'session'))
    .use('/api', authenticate(sessions, provider), userRoutes(passkeys), projectRoutes(projects))
    .use(answerRefusals);

  server.on('request', app);
  return { origin, close: async () => void (await Promise.all([close(), provider.close()])) };
}
