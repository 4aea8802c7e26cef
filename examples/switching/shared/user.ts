export interface User {
  readonly username: string;
  readonly email: string;
  readonly bio: string;
}

/** The API's answer to a login, a sign-up, and a read or a change of the user. */
export interface UserReply {
  readonly user: User & { readonly token: string };
}
