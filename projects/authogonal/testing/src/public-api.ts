export { provideAuthTesting } from './provide-auth-testing';
export { AuthTestingController, type AuthTestingOptions } from 'authogonal/signals/testing';
