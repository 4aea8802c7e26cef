import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { TOTP } from 'otpauth';

export interface User {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly string[];
}

export const PASSWORD = 'correct-horse';

export const USERS: readonly User[] = [
  { id: 'ada', name: 'Ada', roles: ['admin'] },
  { id: 'bob', name: 'Bob', roles: [] },
  { id: 'cleo', name: 'Cleo', roles: [] },
];

/** The users who need a one-time code. Each start of the server makes new secrets. */
export const AUTHENTICATORS: ReadonlyMap<string, TOTP> = new Map([['cleo', new TOTP()]]);

const hash = (password: string, salt: Buffer): Promise<Buffer> =>
  promisify(scrypt)(password, salt, 64) as Promise<Buffer>;

function store(password: string): { salt: Buffer; hashed: Promise<Buffer> } {
  const salt = randomBytes(16);
  return { salt, hashed: hash(password, salt) };
}

const PASSWORDS = new Map(USERS.map(({ id }) => [id, store(PASSWORD)]));
/** An unknown name costs a hash too, so that the time taken does not tell which names exist. */
const NOBODY = store('');

export function findUser(id: unknown): User | undefined {
  return USERS.find((user) => user.id === id);
}

export async function checkPassword(id: unknown, password: unknown): Promise<User | undefined> {
  if (typeof id !== 'string' || typeof password !== 'string') return undefined;
  const { salt, hashed } = PASSWORDS.get(id) ?? NOBODY;
  return timingSafeEqual(await hash(password, salt), await hashed) ? findUser(id) : undefined;
}
