import type {
  Call,
  Endpoint,
  World,
} from '../../projects/authogonal/core/src/manager/world.fixture';
import type { Transit } from './schedule';

const ENDPOINTS: Endpoint[] = ['login', 'refresh', 'rememberMe', 'user', 'logout', 'api'];
const LONGEST_DELAY: Partial<Record<Transit, number>> = { slow: 4_000, 'very-slow': 50_000 };
const FAILURES: Partial<Record<Transit, { status: number; headers: Record<string, string> }>> = {
  '429': { status: 429, headers: { 'retry-after': '7' } },
  '500': { status: 500, headers: { 'retry-after': '7' } },
  '503': { status: 503, headers: {} },
  firewall: { status: 403, headers: { 'content-type': 'text/html' } },
};

/** What became of a call. */
export interface Exchange {
  readonly call: Call;
  readonly sentAt: number;
  /** When the server handled it, if it did. */
  arrivedAt?: number;
  reply?: unknown;
  refused?: boolean;
  /** The server handled it, but the reply will never reach the browser. */
  lost?: boolean;
  /** The device's time at which a proxy gave an answer that was neither a yes, a no nor an outage. */
  inconclusiveAt?: number;
  /** When the reply reached the browser, which then sets any cookie. */
  receivedAt?: number;
  /** When the reply reached the tab's script. */
  deliveredAt?: number;
}

/** Each way takes its own random time, so replies overtake each other. */
export class Network {
  online = true;
  /** Ends the faults, so that the tabs can converge. */
  calm = false;
  log?: (line: string) => void;
  onSend?: (exchange: Exchange) => void;
  /** Called before the server handles a call, and after. */
  onArrive?: (exchange: Exchange) => void;
  onHandled?: (exchange: Exchange) => void;
  onReceive?: (exchange: Exchange) => void;
  /** Stands in for the app's API. */
  api!: (exchange: Exchange) => Response;
  /** Every call, in the order of sending. */
  readonly sent: Exchange[] = [];
  /** Those that the server has handled, in that order. */
  readonly exchanges: Exchange[] = [];

  constructor(
    private readonly world: World,
    private readonly transits: readonly Transit[],
  ) {
    for (const endpoint of ENDPOINTS) world.routes[endpoint] = (call) => this.carry(call);
  }

  private async carry(call: Call): Promise<unknown> {
    const { clock } = this.world;
    const isApi = call.endpoint === 'api';
    let transit = this.calm ? 'quick' : this.transits[this.sent.length % this.transits.length]!;
    // How long the app's own request may hang is not Authogonal's to limit.
    if (transit === 'silent' && isApi) transit = 'reply-lost';
    const exchange: Exchange = { call, sentAt: clock.elapsed };
    this.sent.push(exchange);
    this.onSend?.(exchange);
    const note = (text: string) =>
      this.log?.(
        `${Math.round(clock.elapsed)} ${call.endpoint} ${call.request?.method ?? ''} ${call.token ?? ''} sent at ${Math.round(exchange.sentAt)}: ${text}, ${transit}`,
      );
    const travel = () =>
      new Promise<void>((arrive) =>
        clock.setTimer(arrive, 1 + clock.random() * (LONGEST_DELAY[transit] ?? 40)),
      );

    await travel();
    const failure = FAILURES[transit];
    if (!this.online || transit === 'dropped' || failure) note('failed');
    if (!this.online || transit === 'dropped') throw new TypeError('Failed to fetch');
    if (failure) {
      if (isApi) return new Response(null, failure);
      if (transit === '500' || transit === 'firewall')
        call.tab.run(() => (exchange.inconclusiveAt = clock.now()));
      throw failure;
    }

    this.onArrive?.(exchange);
    exchange.arrivedAt = clock.elapsed;
    exchange.lost = transit === 'reply-lost' || transit === 'silent';
    try {
      exchange.reply = isApi ? this.api(exchange) : call.handle();
    } catch (refusal) {
      Object.assign(exchange, { reply: refusal, refused: true });
    }
    this.exchanges.push(exchange);
    this.onHandled?.(exchange);
    note(
      exchange.refused ? 'refused' : `handled ${isApi ? (exchange.reply as Response).status : ''}`,
    );

    await travel();
    if (transit === 'silent') await new Promise(() => undefined);
    if (exchange.lost) throw new TypeError('Failed to fetch');
    // The browser drops a request with its page, unless it is `keepalive`, as a logout is.
    const isWanted = call.tab.isOpen() ? !call.request?.signal.aborted : call.endpoint === 'logout';
    if (isWanted) {
      exchange.receivedAt = clock.elapsed;
      this.onReceive?.(exchange);
    }
    call.tab.run(() => (exchange.deliveredAt = clock.elapsed));
    if (exchange.refused) throw exchange.reply;
    return exchange.reply;
  }
}
