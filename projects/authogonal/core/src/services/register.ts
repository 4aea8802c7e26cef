/**
 * Names the app's user type once, so that `injectAuth()`, guards and selectors need no type argument.
 *
 * ```ts
 * declare module 'authogonal/core' {
 *   interface Register {
 *     user: AppUser;
 *   }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- The app fills it in.
export interface Register {}

/** The user type that the app named in `Register`, or `Fallback` if it named none. */
export type RegisteredUser<Fallback = unknown> = Register extends { user: infer U } ? U : Fallback;
