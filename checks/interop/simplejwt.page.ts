// Runs in the browser: SimpleJWT across origins. checks/servers runs its recipe from the docs.
import { restBackend } from 'authogonal/rest';
import { pageSettings, startApp } from './start-app';

const { api } = pageSettings<{ api: string }>();

startApp(
  restBackend({
    login: `${api}/token/`,
    refresh: { url: `${api}/token/refresh/`, body: ({ token }) => ({ refresh: token }) },
    logout: {
      url: `${api}/token/blacklist/`,
      body: ({ refreshToken }) => ({ refresh: refreshToken }),
    },
    user: `${api}/me/`,
  }),
  `${api}/notes/`,
);
