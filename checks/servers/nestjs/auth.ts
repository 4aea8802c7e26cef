// The service and strategies of NestJS's Passport guide. Each parameter has @Inject, because
// esbuild writes no type metadata.
import { randomBytes } from 'node:crypto';
import { Inject, Injectable, UnauthorizedException } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { PassportStrategy } from '@nestjs/passport';
import { ExtractJwt, Strategy as JwtBase } from 'passport-jwt';
import { Strategy as LocalBase } from 'passport-local';

export interface User {
  userId: number;
  username: string;
}

const PASSWORD = 'correct-horse';
const USERS: User[] = [
  { userId: 1, username: 'ada' },
  { userId: 2, username: 'bob' },
];

export const randomText = () => randomBytes(32).toString('hex');

@Injectable()
export class AuthService {
  secret = randomText();
  /** In seconds. */
  lifetime = 60;

  constructor(@Inject(JwtService) private readonly jwt: JwtService) {}

  validateUser(username: string, password: string) {
    return password === PASSWORD ? USERS.find((user) => user.username === username) : undefined;
  }

  login({ userId, username }: User) {
    // `jti` makes two tokens of the same second differ.
    const options = { secret: this.secret, expiresIn: this.lifetime, jwtid: randomText() };
    return { access_token: this.jwt.sign({ username, sub: userId }, options) };
  }
}

@Injectable()
export class LocalStrategy extends PassportStrategy(LocalBase) {
  constructor(@Inject(AuthService) private readonly auth: AuthService) {
    super();
  }

  validate(username: string, password: string) {
    const user = this.auth.validateUser(username, password);
    if (!user) throw new UnauthorizedException();
    return user;
  }
}

@Injectable()
export class JwtStrategy extends PassportStrategy(JwtBase) {
  constructor(@Inject(AuthService) auth: AuthService) {
    super({
      jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
      secretOrKeyProvider: (_request, _token, done) => done(null, auth.secret),
    });
  }

  validate({ sub, username }: { sub: number; username: string }): User {
    return { userId: sub, username };
  }
}
