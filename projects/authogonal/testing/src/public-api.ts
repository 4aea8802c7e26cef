export { AuthTestingController } from './controller';
export { type AuthTestingOptions, provideAuthTesting } from './provide-auth-testing';
