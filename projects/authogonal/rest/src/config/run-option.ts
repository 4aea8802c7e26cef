import { AuthError, AuthRejection, ɵconfigError as configError } from 'authogonal/core';

/**
 * Runs a function that the app gave as an option. Its `TypeError` would otherwise pass for a network
 * failure. The error's text stays behind, since it may quote a secret.
 */
export function runOption<T>(option: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof AuthError || error instanceof AuthRejection) throw error;
    throw configError(
      `restBackend.${option}`,
      `threw ${error instanceof Error ? error.name : 'a value'}`,
    );
  }
}
