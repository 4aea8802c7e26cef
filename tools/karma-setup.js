// zone.js tells Jasmine's `rejectionhandled` listener of each promise that was rejected before its
// handler was attached. Building that event wraps the promise in a native one that nobody handles,
// which fails the spec. Rejections that really go unhandled are still reported.
globalThis.beforeAll(() => {
  if (globalThis.Zone) globalThis.Zone.__zone_symbol__rejectionHandledHandler = undefined;
});
