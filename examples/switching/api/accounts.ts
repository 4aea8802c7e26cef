/** Passwords are kept as typed, so this API is for tests only. */
export interface Account {
  readonly id: string;
  username: string;
  email: string;
  password: string;
  bio: string;
  /** A token is good while it carries this number, which each new password raises. */
  passwordVersion: number;
}

export type FieldErrors = Record<string, string[]>;

export const PASSWORD = 'correct-horse';

const REQUIRED = ['username', 'email', 'password'] as const;
const SHORTEST_PASSWORD = 8;

export function sampleAccounts(): Account[] {
  return ['ada', 'bob'].map((username) =>
    createAccount({ username, email: `${username}@example.test`, password: PASSWORD }),
  );
}

export function createAccount(given: Pick<Account, (typeof REQUIRED)[number]>): Account {
  const { username, email, password } = given;
  return { id: crypto.randomUUID(), username, email, password, bio: '', passwordVersion: 0 };
}

/** What is wrong with an account's values, by field. Undefined where nothing is. */
export function validate(account: Account, all: readonly Account[]): FieldErrors | undefined {
  const others = all.filter(({ id }) => id !== account.id);
  const errors: FieldErrors = {};
  for (const field of REQUIRED) {
    const value: unknown = account[field];
    if (typeof value !== 'string' || !value) {
      errors[field] = ["can't be blank"];
    } else if (field === 'password') {
      if (value.length < SHORTEST_PASSWORD) errors[field] = ['is too short'];
    } else if (others.some((other) => other[field] === value)) {
      errors[field] = ['has already been taken'];
    }
  }
  if (typeof account.bio !== 'string') errors['bio'] = ['must be text'];
  return Object.keys(errors).length ? errors : undefined;
}
