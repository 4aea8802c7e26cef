// What the page needs of a build of the library.
export {
  createAuthorizedFetch,
  createLoginCredentials,
  newAccessManagerBuilder,
} from 'authogonal/core';
export { restBackend } from 'authogonal/rest';
