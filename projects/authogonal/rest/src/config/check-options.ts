import {
  ɵadvice as advice,
  ɵconfigError as configError,
  ɵisObject as isObject,
} from 'authogonal/core';
import type { RestBackendOptions } from './options';
import {
  callback,
  headerValues,
  oneOf,
  orFunction,
  type Rule,
  rule,
  shape,
  text,
  url,
  word,
} from './rules';

const path = orFunction(text);
export const checkFields = shape({
  accessToken: path,
  refreshToken: path,
  rememberMeToken: path,
  expiresIn: path,
  refreshExpiresIn: path,
  rememberMeExpiresIn: path,
});

const flag = rule(advice('true or false'), (value) => typeof value === 'boolean');
const statuses = rule(
  advice('a list of HTTP statuses, such as [403, 500]'),
  (list) => Array.isArray(list) && list.every((n) => Number.isInteger(n) && n >= 200 && n < 600),
);
const xsrfSettings = shape({ cookieName: word, headerName: word, url, token: callback });
const xsrf: Rule = (value, option) => typeof value === 'boolean' || xsrfSettings(value, option);

function endpoint(method: string, more: Record<string, Rule> = {}, required: string[] = []): Rule {
  const longForm = shape(
    {
      url,
      method: oneOf('GET', 'POST', 'PUT', 'PATCH', 'DELETE'),
      encoding: oneOf('json', 'form'),
      body: callback,
      headers: orFunction(headerValues),
      rejectOn: statuses,
      xsrf,
      ...more,
    },
    ['url', ...required],
  );
  return (value, option) => {
    if (!isObject(value) && !required.length) return url(value, option);
    longForm(value, option);
    if (isObject(value) && value['body'] && (value['method'] ?? method) === 'GET') {
      throw configError(
        `${option}.body`,
        advice('cannot be sent with GET: set method, for example to POST'),
      );
    }
  };
}

const post = endpoint('POST');
const userEndpoint = endpoint('GET', { read: callback, renews: flag });
const userAtHand = shape({ from: oneOf('reply', 'claims'), read: callback });

const checkEach = shape({
  name: text,
  login: post,
  refresh: post,
  rememberMe: post,
  user: (value, option) => (hasUserEndpoint(value) ? userEndpoint : userAtHand)(value, option),
  logout: post,
  challenge: endpoint('POST', { when: callback, type: path, details: callback }, ['when']),
  fields: checkFields,
  renewWith: oneOf('refreshToken', 'accessToken'),
  tokenHeader: word,
  slidingToken: word,
  scheme: (value, option) => value === null || value === '' || word(value, option),
  headers: orFunction(headerValues),
  cookie: oneOf('refresh', 'session'),
  credentials: oneOf('include'),
  xsrf,
  relay: rule(
    advice('the result of workerRelay()'),
    (value) => isObject(value) && 'ɵlink' in value,
  ),
  fetch: callback,
} satisfies Record<keyof RestBackendOptions, Rule>);

function hasUserEndpoint(user: unknown): boolean {
  return user !== undefined && (!isObject(user) || 'url' in user);
}

export function checkOptions<U>(options: RestBackendOptions<U>): void {
  checkEach(options, 'restBackend');
  const { login, refresh, rememberMe, user, challenge, cookie, renewWith, relay } = options;
  const byAccessToken = renewWith === 'accessToken';

  const hasOtherWayIn = cookie || user || refresh;
  const renews = isObject(user) && 'renews' in user && user['renews'];

  const conflicts: [found: unknown, option: string, problem: string | undefined][] = [
    [
      !login && (!hasOtherWayIn || challenge),
      'login',
      advice('is missing: give the URL that takes the password'),
    ],
    [
      !refresh && cookie === 'refresh',
      'refresh',
      advice("is missing: cookie: 'refresh' needs the URL of the refresh endpoint"),
    ],
    [
      !refresh && byAccessToken,
      'refresh',
      advice("is missing: renewWith: 'accessToken' needs the URL of the refresh endpoint"),
    ],
    [
      cookie === 'session' && !hasUserEndpoint(user),
      'user',
      advice("must be a URL when you use cookie: 'session'"),
    ],
    [
      cookie === 'session' && renews,
      'user.renews',
      advice("cannot be used with cookie: 'session': remove it"),
    ],
    [
      relay && !refresh && !rememberMe,
      'refresh',
      advice('is missing: relay sends renewals, so it needs a refresh or rememberMe endpoint'),
    ],
    [
      relay && options.fetch,
      'relay',
      advice(
        'cannot be used with fetch, because a worker cannot run your function: remove one of the two',
      ),
    ],
    [
      cookie === 'session' && options.slidingToken,
      'slidingToken',
      advice("cannot be used with cookie: 'session', which has no token: remove one of the two"),
    ],
    [
      cookie && byAccessToken,
      'renewWith',
      advice('cannot be used with cookie: remove one of the two'),
    ],
    [
      cookie && rememberMe,
      'rememberMe',
      advice('cannot be used with cookie, which stores no token: remove one of the two'),
    ],
  ];
  for (const [found, option, problem] of conflicts) {
    if (found) throw configError(`restBackend.${option}`, problem);
  }
}
