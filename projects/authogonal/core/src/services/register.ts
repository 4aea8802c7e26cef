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

/** The user type named in `Register`, else `Fallback`. */
export type RegisteredUser<Fallback = unknown> = Register extends { user: infer U } ? U : Fallback;
