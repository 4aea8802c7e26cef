// `npm start` sets DEMO_API to the address at which it started the server.
export default [{ context: ['/api/', '/demo/', '/config.json'], target: process.env.DEMO_API }];
