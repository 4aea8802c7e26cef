// An API in the shape of RealWorld's: `Authorization: Token …`, no refresh or logout endpoint, a
// user with no id, and a fresh token in every user reply.
import { randomBytes } from 'node:crypto';
import express, { type ErrorRequestHandler, type Request, Router } from 'express';
import { jwtVerify, SignJWT } from 'jose';
import { type Account, createAccount, type FieldErrors, validate } from './accounts';

const TOKEN_SECONDS = 60 * 86_400;

class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly errors: FieldErrors,
  ) {
    super();
  }
}

const answerRefusals: ErrorRequestHandler = (error, _request, response, next) => {
  if (error instanceof Refusal) response.status(error.status).json({ errors: error.errors });
  else next(error);
};

/** Serves and changes `accounts`. `now` gives the time in milliseconds. */
export function createApi(accounts: Account[], now: () => number = Date.now): Router {
  const key = randomBytes(32);
  const articles: { title: string; author: string }[] = [];

  async function userReply(account: Account): Promise<object> {
    const { id, username, email, bio, passwordVersion } = account;
    const issuedAt = Math.floor(now() / 1000);
    const token = await new SignJWT({ passwordVersion })
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(id)
      .setJti(crypto.randomUUID())
      .setIssuedAt(issuedAt)
      .setExpirationTime(issuedAt + TOKEN_SECONDS)
      .sign(key);
    return { user: { username, email, bio, token } };
  }

  async function callerOf(request: Request): Promise<Account> {
    const invalid = new Refusal(401, { token: ['is missing or invalid'] });
    const token = /^Token (.+)/.exec(request.get('Authorization') ?? '')?.[1] ?? '';
    const checking = jwtVerify(token, key, { currentDate: new Date(now()) });
    const { payload } = await checking.catch(() => Promise.reject(invalid));
    const account = accounts.find(({ id }) => id === payload.sub);
    if (!account) throw new Refusal(404, { user: ['not found'] });
    if (account.passwordVersion !== payload['passwordVersion']) throw invalid;
    return account;
  }

  function checked(account: Account): Account {
    const errors = validate(account, accounts);
    if (errors) throw new Refusal(422, errors);
    return account;
  }

  return Router()
    .use(express.json())
    .post('/users/login', async ({ body }, response) => {
      const { email, password } = body?.user ?? {};
      const account = accounts.find((each) => each.email === email && each.password === password);
      if (!account) throw new Refusal(422, { 'email or password': ['is invalid'] });
      response.json(await userReply(account));
    })
    .post('/users', async ({ body }, response) => {
      const account = checked(createAccount(body?.user ?? {}));
      accounts.push(account);
      response.status(201).json(await userReply(account));
    })
    .get('/user', async (request, response) => {
      response.json(await userReply(await callerOf(request)));
    })
    .put('/user', async (request, response) => {
      const account = await callerOf(request);
      const { username = account.username, bio = account.bio, password } = request.body?.user ?? {};
      const newPassword = password && { password, passwordVersion: account.passwordVersion + 1 };
      Object.assign(account, checked({ ...account, username, bio, ...newPassword }));
      response.json(await userReply(account));
    })
    .get('/articles', (_request, response) => {
      response.json({ articles });
    })
    .post('/articles', async (request, response) => {
      const { username } = await callerOf(request);
      const title = request.body?.article?.title;
      if (typeof title !== 'string' || !title)
        throw new Refusal(422, { title: ["can't be blank"] });
      const article = { title, author: username };
      articles.push(article);
      response.status(201).json({ article });
    })
    .use(answerRefusals);
}
