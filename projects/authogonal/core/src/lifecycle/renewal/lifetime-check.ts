import { advice } from '../../errors/advice';
import type { LifecycleTokens } from '../../services/tokens';
import { isLifetimeDisputed } from '../../session/lifetime';
import { isToken } from '../../session/session';
import type { Context } from '../context/context';

/** Tells the developer where a reply's lifetime is not its JWT's. */
export function warnOfLifetime<U>(
  { warn, platform }: Context<U>,
  reply: Partial<LifecycleTokens> | undefined,
): void {
  const { accessToken, expiresIn } = reply ?? {};
  if (!isToken(accessToken) || !isLifetimeDisputed(accessToken, expiresIn, platform.now())) return;
  warn(
    advice(
      "the lifetime in the server's reply is not the lifetime in its JWT. Give expiresIn in seconds, and give a date its time zone. Until then, the token is renewed by the shorter lifetime, unless that is less than a tenth of the JWT's.",
    ),
  );
}
