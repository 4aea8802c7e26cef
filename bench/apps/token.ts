/** As long as a typical JWT. */
export const TOKEN = 'token-'.padEnd(800, 'x');
