// NestJS with Passport. Usage: tsx server.ts access|refresh
// Listens on a free loopback port, prints its origin, and ends when standard input closes.
import 'reflect-metadata';
import { All, Body, Controller, Inject, Module, Post, Request, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import { AuthGuard, PassportModule } from '@nestjs/passport';
import { AuthService, JwtStrategy, LocalStrategy, randomText, type User } from './auth.js';
import { RefreshTokens } from './refresh-tokens.js';

const renews = process.argv[2] === 'refresh';

@Controller()
class AppController {
  constructor(
    @Inject(AuthService) private readonly auth: AuthService,
    @Inject(RefreshTokens) private readonly refreshTokens: RefreshTokens,
  ) {}

  @UseGuards(AuthGuard('local'))
  @Post('auth/login')
  login(@Request() { user }: { user: User }) {
    const reply = this.auth.login(user);
    return renews ? { ...reply, refresh_token: this.refreshTokens.issue(user) } : reply;
  }

  @Post('auth/refresh')
  refresh(@Body('refresh_token') spent: string) {
    const { user, token } = this.refreshTokens.rotate(spent);
    return { ...this.auth.login(user), refresh_token: token };
  }

  @Post('auth/logout')
  logout(@Body('refresh_token') token: string) {
    this.refreshTokens.revoke(token);
  }

  @UseGuards(AuthGuard('jwt'))
  @All(['profile', 'api/notes'])
  profile(@Request() { user }: { user: User }) {
    return user;
  }

  @Post('_test/lifetime')
  setLifetime(@Body('seconds') seconds: number) {
    this.auth.lifetime = seconds;
  }

  @Post('_test/revoke')
  revoke() {
    // Only a new secret ends an access token early.
    if (renews) this.refreshTokens.revokeAll();
    else this.auth.secret = randomText();
  }
}

@Module({
  imports: [PassportModule, JwtModule.register({})],
  controllers: [AppController],
  providers: [AuthService, LocalStrategy, JwtStrategy, RefreshTokens],
})
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error'] });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
process.stdin.on('end', () => process.exit()).resume();
