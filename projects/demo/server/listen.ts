import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Listener {
  /** Answers nothing until it is given a `request` listener. */
  readonly server: Server;
  readonly origin: string;
  /** The same by name. WebAuthn refuses an IP address. */
  readonly namedOrigin: string;
  readonly close: () => Promise<void>;
}

/** Listens on loopback. Port 0 takes a free one. */
export async function listen(port = 0): Promise<Listener> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  const bound = (server.address() as AddressInfo).port;
  return {
    server,
    origin: `http://127.0.0.1:${bound}`,
    namedOrigin: `http://localhost:${bound}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
