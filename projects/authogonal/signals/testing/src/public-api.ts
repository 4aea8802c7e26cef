export { AuthTestingController } from './controller';
export { type AuthTestingOptions, provideAuthTesting } from './provide-auth-testing';

// Shared with `authogonal/testing`. Names that start with ɵ are not for apps.
export { provideDoubles as ɵprovideDoubles } from './provide-auth-testing';
