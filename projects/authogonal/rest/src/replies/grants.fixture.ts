// Token replies of real servers, with made-up values. SimpleJWT and oidc-provider were observed; the
// others are rebuilt from their documentation and source. The expectations are model-labelled.
export const ACCESS = 'made-up-access';
export const REFRESH = 'made-up-refresh';
export const RECEIVED_AT = Date.parse('2026-01-01T00:00:00Z');

/** Each gives the access token ACCESS, and whatever else `expected` lists. */
export const GRANTS: {
  server: string;
  status?: number;
  headers?: Record<string, string>;
  body: unknown;
  expected: object;
}[] = [
  {
    server: 'SimpleJWT',
    body: { refresh: REFRESH, access: ACCESS },
    expected: { refreshToken: REFRESH },
  },
  {
    server: 'SimpleJWT (renewal)',
    body: { access: ACCESS, refresh: REFRESH },
    expected: { refreshToken: REFRESH },
  },
  {
    server: 'oidc-provider',
    body: {
      access_token: ACCESS,
      expires_in: 4,
      id_token: 'made-up-id',
      refresh_token: REFRESH,
      scope: 'openid profile offline_access',
      token_type: 'Bearer',
    },
    expected: { refreshToken: REFRESH, expiresIn: 4 },
  },
  {
    server: 'oidc-provider (renewal)',
    body: {
      access_token: ACCESS,
      expires_in: 4,
      id_token: 'made-up-id',
      refresh_token: REFRESH,
      scope: 'openid profile offline_access',
      token_type: 'Bearer',
    },
    expected: { refreshToken: REFRESH, expiresIn: 4 },
  },
  {
    server: 'oidc-provider, offline_access without prompt=consent',
    body: {
      access_token: ACCESS,
      expires_in: 4,
      id_token: 'made-up-id',
      scope: 'openid profile',
      token_type: 'Bearer',
    },
    expected: { expiresIn: 4 },
  },
  {
    server: 'oidc-provider, DPoP',
    body: {
      access_token: ACCESS,
      expires_in: 4,
      id_token: 'made-up-id',
      refresh_token: REFRESH,
      scope: 'openid profile offline_access',
      token_type: 'DPoP',
    },
    expected: { refreshToken: REFRESH, expiresIn: 4 },
  },
  {
    server: 'ASP.NET Core Identity',
    body: { tokenType: 'Bearer', accessToken: ACCESS, expiresIn: 3600, refreshToken: REFRESH },
    expected: { refreshToken: REFRESH, expiresIn: 3600 },
  },
  {
    server: 'ASP.NET Core Identity (renewal)',
    body: { tokenType: 'Bearer', accessToken: ACCESS, expiresIn: 3600, refreshToken: REFRESH },
    expected: { refreshToken: REFRESH, expiresIn: 3600 },
  },
  {
    server: 'Keycloak',
    body: {
      access_token: ACCESS,
      expires_in: 300,
      refresh_expires_in: 1800,
      refresh_token: REFRESH,
      token_type: 'Bearer',
      'not-before-policy': 0,
      session_state: 'made-up-session',
      scope: 'profile',
    },
    expected: { refreshToken: REFRESH, expiresIn: 300, refreshExpiresIn: 1800 },
  },
  {
    server: 'Keycloak (renewal)',
    body: {
      access_token: ACCESS,
      expires_in: 300,
      refresh_expires_in: 1800,
      refresh_token: REFRESH,
      token_type: 'Bearer',
      'not-before-policy': 0,
      session_state: 'made-up-session',
      scope: 'profile',
    },
    expected: { refreshToken: REFRESH, expiresIn: 300, refreshExpiresIn: 1800 },
  },
  {
    server: 'Keycloak, offline token',
    body: {
      access_token: ACCESS,
      expires_in: 300,
      refresh_expires_in: 0,
      refresh_token: REFRESH,
      token_type: 'Bearer',
      'not-before-policy': 0,
      session_state: 'made-up-session',
      scope: 'profile offline_access',
    },
    expected: { refreshToken: REFRESH, expiresIn: 300 },
  },
  { server: 'Laravel Sanctum', body: ACCESS, expected: {} },
  { server: 'LexikJWT', body: { token: ACCESS }, expected: {} },
  {
    server: 'LexikJWT + gesdinet',
    body: { token: ACCESS, refresh_token: REFRESH },
    expected: { refreshToken: REFRESH },
  },
  {
    server: 'LexikJWT + gesdinet, return_expiration (renewal)',
    body: { token: ACCESS, refresh_token: REFRESH, refresh_token_expiration: 1769817600 },
    expected: { refreshToken: REFRESH, refreshExpiresIn: 2592000 },
  },
  {
    server: 'LexikJWT + gesdinet, cookie',
    body: { token: ACCESS, refresh_token_expiration: 1769817600 },
    expected: { refreshExpiresIn: 2592000 },
  },
  { server: 'NestJS', body: { access_token: ACCESS }, expected: {} },
  { server: 'NestJS, Passport recipe', status: 201, body: { access_token: ACCESS }, expected: {} },
  { server: 'Strapi', body: { jwt: ACCESS, user: { id: 1 } }, expected: {} },
  {
    server: 'Directus',
    body: { data: { access_token: ACCESS, expires: 900000, refresh_token: REFRESH } },
    expected: { refreshToken: REFRESH, expiresIn: 900 },
  },
  {
    server: 'Directus (renewal)',
    body: { data: { access_token: ACCESS, expires: 900000, refresh_token: REFRESH } },
    expected: { refreshToken: REFRESH, expiresIn: 900 },
  },
  {
    server: 'Directus, cookie',
    body: { data: { access_token: ACCESS, expires: 900000 } },
    expected: { expiresIn: 900 },
  },
  {
    server: 'dj-rest-auth, cookie',
    body: { access: ACCESS, refresh: '', user: { pk: 1 } },
    expected: {},
  },
  {
    server: 'dj-rest-auth, cookie, with expiry',
    body: {
      access: ACCESS,
      refresh: '',
      user: { pk: 1 },
      access_expiration: '2026-01-01T00:05:00Z',
      refresh_expiration: '2026-01-02T00:00:00Z',
    },
    expected: { expiresIn: 300, refreshExpiresIn: 86400 },
  },
  {
    server: 'dj-rest-auth, cookie (renewal)',
    body: { access: ACCESS, access_expiration: '2026-01-01T00:05:00Z' },
    expected: { expiresIn: 300 },
  },
  {
    server: 'django-rest-knox',
    body: { expiry: '2026-01-01T10:00:00Z', token: ACCESS },
    expected: { expiresIn: 36000 },
  },
  {
    server: 'devise-jwt',
    headers: { authorization: 'Bearer made-up-access' },
    body: {},
    expected: {},
  },
  {
    server: 'Azure AD v1',
    body: {
      access_token: ACCESS,
      token_type: 'Bearer',
      expires_in: '3600',
      expires_on: '1767229200',
      resource: 'https://api.example/',
      refresh_token: REFRESH,
      id_token: 'made-up-id',
    },
    expected: { refreshToken: REFRESH, expiresIn: 3600 },
  },
];
