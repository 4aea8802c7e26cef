import type {
  Call,
  Endpoint,
  World,
} from '../../projects/authogonal/core/src/manager/world.fixture';
import type { Fate } from './schedule';

const ENDPOINTS: Endpoint[] = ['login', 'refresh', 'rememberMe', 'user', 'logout', 'api'];
const LONGEST_DELAY: Partial<Record<Fate, number>> = { slow: 4_000, 'very-slow': 50_000 };
const FAILURES: Partial<Record<Fate, { status: number; headers: Record<string, string> }>> = {
  '429': { status: 429, headers: { 'retry-after': '7' } },
  '500': { status: 500, headers: { 'retry-after': '7' } },
  '503': { status: 503, headers: {} },
  firewall: { status: 403, headers: { 'content-type': 'text/html' } },
};

/** What became of a call that the server handled. */
export interface Exchange {
  readonly call: Call;
  readonly reply?: unknown;
  readonly refused: boolean;
  /** The reply will never reach its tab. */
  readonly lost: boolean;
  readonly arrivedAt: number;
  deliveredAt?: number;
}

/** Deals each call its fate. Each way takes its own random time, so replies overtake each other. */
export class Network {
  online = true;
  /** Ends the faults, so that the tabs can converge. */
  calm = false;
  log?: (line: string) => void;
  onSend?: (call: Call) => void;
  onArrive?: (call: Call) => void;
  readonly exchanges: Exchange[] = [];
  /** How many of the auth server's answers were neither a yes, a no nor an outage. */
  doubts = 0;
  private dealt = 0;

  constructor(
    private readonly world: World,
    private readonly fates: readonly Fate[],
  ) {
    for (const endpoint of ENDPOINTS) world.routes[endpoint] = (call) => this.carry(call);
  }

  private async carry(call: Call): Promise<unknown> {
    this.onSend?.(call);
    const { clock } = this.world;
    let fate = this.calm ? 'quick' : this.fates[this.dealt++ % this.fates.length]!;
    // How long the app's own request may hang is not Authogonal's to limit.
    if (fate === 'silent' && call.endpoint === 'api') fate = 'reply-lost';
    const travel = () =>
      new Promise<void>((arrive) =>
        clock.setTimer(arrive, 1 + clock.random() * (LONGEST_DELAY[fate] ?? 40)),
      );

    await travel();
    if (!this.online || fate === 'dropped') throw new TypeError('Failed to fetch');
    const failure = FAILURES[fate];
    if (failure) {
      if (call.endpoint === 'api') return new Response(null, failure);
      if (fate === '500' || fate === 'firewall') this.doubts++;
      throw failure;
    }

    this.onArrive?.(call);
    const outcome = attempt(call.handle);
    const exchange: Exchange = {
      call,
      ...outcome,
      lost: fate === 'reply-lost' || fate === 'silent',
      arrivedAt: clock.elapsed,
    };
    this.exchanges.push(exchange);
    this.log?.(
      `${Math.round(clock.elapsed)} server ${call.endpoint} ${call.token ?? ''} ${outcome.refused ? 'refused' : 'ok'}, ${fate}`,
    );
    await travel();
    if (fate === 'silent') await new Promise(() => undefined);
    if (exchange.lost) throw new TypeError('Failed to fetch');
    call.tab.run(() => (exchange.deliveredAt = clock.elapsed));
    if (exchange.refused) throw exchange.reply;
    return exchange.reply;
  }
}

function attempt(handle: () => unknown): { reply: unknown; refused: boolean } {
  try {
    return { reply: handle(), refused: false };
  } catch (reply) {
    return { reply, refused: true };
  }
}
