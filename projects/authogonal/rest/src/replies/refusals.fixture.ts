// Refusals by real servers, from the same sources as grants.fixture.ts. The messages are model-labelled.
interface Refusal {
  server: string;
  status: number;
  body: unknown;
  message?: string;
  serverCode?: string;
  fields?: Record<string, string[]>;
}

export const REFUSED_LOGINS: Refusal[] = [
  {
    server: 'SimpleJWT',
    status: 401,
    body: { detail: 'No active account found with the given credentials' },
    message: 'No active account found with the given credentials',
  },
  { server: 'ASP.NET Core Identity', status: 401, body: { status: 401 } },
  {
    server: 'Keycloak',
    status: 401,
    body: { error: 'invalid_grant' },
    serverCode: 'invalid_grant',
  },
  {
    server: 'Laravel Sanctum',
    status: 422,
    body: {
      message: 'The provided credentials are incorrect.',
      errors: { email: ['The provided credentials are incorrect.'] },
    },
    message: 'The provided credentials are incorrect.',
    fields: { email: ['The provided credentials are incorrect.'] },
  },
  {
    server: 'LexikJWT',
    status: 401,
    body: { code: 401, message: 'Invalid credentials.' },
    message: 'Invalid credentials.',
  },
  {
    server: 'NestJS',
    status: 401,
    body: { statusCode: 401, message: 'Unauthorized' },
  },
  {
    server: 'Strapi',
    status: 400,
    body: {
      data: null,
      error: {
        status: 400,
        name: 'ValidationError',
        message: 'Invalid identifier or password',
        details: {},
      },
    },
    message: 'Invalid identifier or password',
  },
  {
    server: 'Directus',
    status: 401,
    body: {
      errors: [
        { message: 'Invalid user credentials.', extensions: { code: 'INVALID_CREDENTIALS' } },
      ],
    },
    message: 'Invalid user credentials.',
    serverCode: 'INVALID_CREDENTIALS',
  },
  {
    server: 'dj-rest-auth, cookie',
    status: 400,
    body: { non_field_errors: ['Unable to log in with provided credentials.'] },
    message: 'Unable to log in with provided credentials.',
  },
  {
    server: 'ASP.NET Core Identity, locked',
    status: 401,
    body: { title: 'Unauthorized', detail: 'LockedOut' },
    serverCode: 'LockedOut',
  },
  {
    server: 'RealWorld',
    status: 422,
    body: { errors: { 'email or password': ['is invalid'] } },
    message: 'Email or password is invalid.',
    fields: { 'email or password': ['is invalid'] },
  },
  {
    server: 'FastAPI Users',
    status: 400,
    body: { detail: 'LOGIN_USER_NOT_VERIFIED' },
    serverCode: 'LOGIN_USER_NOT_VERIFIED',
  },
  {
    server: 'a server with envelopes',
    status: 200,
    body: { code: 1, msg: 'Wrong password' },
    message: 'Wrong password',
    serverCode: '1',
  },
];

export const REFUSED_RENEWALS: Refusal[] = [
  {
    server: 'SimpleJWT',
    status: 401,
    body: { detail: 'Token is blacklisted', code: 'token_not_valid' },
  },
  {
    server: 'oidc-provider',
    status: 400,
    body: { error: 'invalid_grant', error_description: 'grant request is invalid' },
  },
  { server: 'ASP.NET Core Identity', status: 401, body: null },
  {
    server: 'Keycloak',
    status: 400,
    body: { error: 'invalid_grant', error_description: 'Token is not active' },
  },
  {
    server: 'LexikJWT + gesdinet',
    status: 401,
    body: { code: 401, message: 'JWT Refresh Token Not Found' },
  },
  {
    server: 'Directus',
    status: 401,
    body: {
      errors: [
        { message: 'Invalid user credentials.', extensions: { code: 'INVALID_CREDENTIALS' } },
      ],
    },
  },
  {
    server: 'dj-rest-auth, cookie',
    status: 401,
    body: { detail: 'No valid refresh token found.', code: 'token_not_valid' },
  },
  {
    server: 'Azure AD v1',
    status: 400,
    body: { error: 'invalid_grant', error_codes: [70002, 70008] },
  },
];
