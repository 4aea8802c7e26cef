/** Applies an app's test to a user. One that throws has failed. */
export function passesTest<U>(test: (user: U) => boolean, user: U): boolean {
  try {
    return test(user);
  } catch (error) {
    // Thrown on, it would leave what the last user saw on screen.
    console.error(error);
    return false;
  }
}
