import { ACTIVE_MARK } from '../transfer/marks';

/** The mark may end this much of the time too early, which spares a write at each input. */
const SLACK = 0.05;

/**
 * Keeps a cookie that the browser drops when the idle timeout is due. The server then knows not to
 * render signed in, even if no tab was open to end the session.
 */
export class ActiveMark {
  readonly #name: string;
  #endsAt = 0;

  constructor(app: string) {
    this.#name = `${app}${location.port}.${ACTIVE_MARK}`;
  }

  extend(timeLeft: number): void {
    const endsAt = Date.now() + timeLeft;
    if (Math.abs(endsAt - this.#endsAt) < timeLeft * SLACK) return;
    this.#endsAt = endsAt;
    const seconds = Math.floor(timeLeft / 1000);
    const secure = location.protocol === 'https:' ? ';secure' : '';
    document.cookie = `${this.#name}=1;path=/;samesite=lax;max-age=${seconds}${secure}`;
  }
}
