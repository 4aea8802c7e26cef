import type {
  Call,
  Endpoint,
  World,
} from '../../projects/authogonal/core/src/manager/world.fixture';
import type { Fate } from './schedule';

const ENDPOINTS: Endpoint[] = ['login', 'refresh', 'rememberMe', 'user', 'logout', 'api'];
const LONGEST_DELAY: Partial<Record<Fate, number>> = { slow: 4_000, 'very-slow': 50_000 };

/** What became of a call that the server handled. */
export interface Exchange {
  readonly call: Call;
  readonly reply?: unknown;
  readonly refused: boolean;
  /** The reply will never reach its tab. */
  readonly lost: boolean;
  deliveredAt?: number;
}

/** Deals each call its fate. Each way takes its own random time, so replies overtake each other. */
export class Network {
  online = true;
  /** Ends the faults, so that the tabs can converge. */
  calm = false;
  onSend?: (call: Call) => void;
  onArrive?: (call: Call) => void;
  readonly exchanges: Exchange[] = [];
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
    if (fate === '500' || fate === '429') {
      const response = new Response(null, {
        status: Number(fate),
        headers: { 'retry-after': '7' },
      });
      if (call.endpoint === 'api') return response;
      throw response;
    }

    this.onArrive?.(call);
    const outcome = attempt(call.handle);
    const exchange: Exchange = {
      call,
      ...outcome,
      lost: fate === 'reply-lost' || fate === 'silent',
    };
    this.exchanges.push(exchange);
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
