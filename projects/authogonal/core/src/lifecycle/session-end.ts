import type { EndReason } from '../session/record';
import type { Context } from './context';

/** Calls `onSessionEnd`, ahead of the events that follow. With no `ended`, another session has come. */
export function reportSessionEnd<U>(context: Context<U>, ended: EndReason = 'replaced'): void {
  const { onSessionEnd } = context.settings;
  const reason = ended === 'closed' ? 'expired' : ended;
  context.tab.hasSeenSessionEnd = true;
  if (onSessionEnd && !context.tab.disposed) context.hub.enqueue(() => onSessionEnd({ reason }));
}
