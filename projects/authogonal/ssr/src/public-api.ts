export { provideServerSession, type ServerSessionOptions } from './setup/provide-server-session';
