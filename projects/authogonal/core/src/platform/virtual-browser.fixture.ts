import { LOCK_LIMIT } from './limits';
import type { Platform } from './platform';
import { VirtualClock } from './virtual-clock.fixture';

export interface VirtualTab {
  readonly platform: Platform;
  isOpen(): boolean;
  /** Runs something in the tab: later if it is frozen, never if it is closed. */
  run(task: () => void): void;
  wake(): void;
  freeze(): void;
  thaw(): void;
  close(): void;
  /** What the page has left for the tab's next one. */
  leftBehind: string;
}

interface Claim {
  tab: VirtualTab;
  grant: () => void;
}

/** One origin's storage, lock, channel and cookies, for any number of tabs on one virtual clock. */
export class VirtualBrowser {
  stored: unknown;
  storage: 'working' | 'blocked' | 'full' | 'hanging' = 'working';
  /** How long each step between a tab and the browser takes. */
  latency = (): number => 0;
  readonly flags = new Map<string, { value: string; outlivesBrowser?: boolean }>();
  readonly tabs = new Set<VirtualTab>();
  readonly receivers = new Map<(message: unknown) => void, (task: () => void) => void>();
  readonly wakeListeners = new Map<() => void, VirtualTab>();

  readonly busyTabs = new Set<VirtualTab>();
  private readonly leaving = new Map<() => string, VirtualTab>();
  private claims: Claim[] = [];
  private stopEviction?: () => void;
  private readonly toStorage = this.pipe();

  constructor(readonly clock = new VirtualClock()) {}

  get lockHolder(): VirtualTab | undefined {
    return this.claims[0]?.tab;
  }

  /** Whether the tab holds the lock or waits for it. */
  isBusy(tab: VirtualTab): boolean {
    return this.claims.some((claim) => claim.tab === tab);
  }

  restart(): void {
    for (const tab of this.tabs) tab.close();
    for (const [name, flag] of this.flags) if (!flag.outlivesBrowser) this.flags.delete(name);
  }

  openTab(): VirtualTab {
    let backlog: (() => void)[] | undefined;
    const tab: VirtualTab = {
      isOpen: () => this.tabs.has(tab),
      run: (task) => void (tab.isOpen() && (backlog ? backlog.push(task) : task())),
      wake: () =>
        this.wakeListeners.forEach((owner, listener) => owner === tab && tab.run(listener)),
      freeze: () => void (backlog ??= []),
      thaw: () => {
        const tasks = backlog ?? [];
        backlog = undefined;
        tasks.forEach(tab.run);
        tab.wake();
      },
      close: () => {
        for (const [write, owner] of this.leaving)
          if (owner === tab && tab.isOpen()) tab.leftBehind ||= write();
        this.busyTabs.delete(tab);
        this.tabs.delete(tab);
        this.drop((claim) => claim.tab === tab);
      },
      leftBehind: '',
      platform: this.platformFor(() => tab),
    };
    this.tabs.add(tab);
    return tab;
  }

  private platformFor(tab: () => VirtualTab): Platform {
    const { now, random } = this.clock;
    return {
      now,
      random,
      coherent: true,
      setTimer: (run, ms) => {
        let cancelled = false;
        const cancel = this.clock.setTimer(() => tab().run(() => cancelled || run()), ms);
        return () => void ((cancelled = true), cancel());
      },
      flags: {
        read: (name) => this.flags.get(name)?.value ?? '',
        write: (name, value, outlivesBrowser) => this.flags.set(name, { value, outlivesBrowser }),
      },
      updateRecord: (change) =>
        new Promise((resolve, reject) =>
          this.toStorage(() =>
            tab().run(() => {
              if (this.storage === 'hanging') return;
              if (this.storage === 'blocked') return reject(new Error('blocked'));
              const next = change(this.stored);
              if (next !== undefined && this.storage === 'full') return reject(new Error('full'));
              this.stored = next ?? this.stored;
              resolve();
            }),
          ),
        ),
      lock: () =>
        new Promise((resolve) => {
          const release = () => this.drop((other) => other === claim);
          const claim = { tab: tab(), grant: () => tab().run(() => resolve(release)) };
          if (this.claims.push(claim) === 1) this.grantLock();
        }),
      connect: (receive) => {
        const deliver = this.pipe();
        this.receivers.set(receive, (task) => deliver(() => tab().run(task)));
        return {
          post: (message) =>
            this.receivers.forEach((send, other) => {
              if (other !== receive && this.receivers.has(receive)) send(() => other(message));
            }),
          close: () => this.receivers.delete(receive),
        };
      },
      busy: {
        raise: () => (this.busyTabs.add(tab()), () => this.busyTabs.delete(tab())),
        isRaisedElsewhere: async () => [...this.busyTabs].some((other) => other !== tab()),
      },
      handover: {
        onLeave: (write) => (this.leaving.set(write, tab()), () => this.leaving.delete(write)),
        take: () => {
          const text = tab().leftBehind;
          tab().leftBehind = '';
          return text;
        },
      },
      onWake: (listener) => {
        this.wakeListeners.set(listener, tab());
        return () => this.wakeListeners.delete(listener);
      },
    };
  }

  private drop(matches: (claim: Claim) => boolean): void {
    const [holder] = this.claims;
    this.claims = this.claims.filter((claim) => !matches(claim));
    if (this.claims[0] !== holder) this.grantLock();
  }

  private grantLock(): void {
    this.stopEviction?.();
    const [holder] = this.claims;
    if (!holder) return;
    this.pipe()(holder.grant);
    this.stopEviction = this.clock.setTimer(
      () => this.drop((claim) => claim === holder),
      LOCK_LIMIT,
    );
  }

  /** Delays tasks by the latency, and keeps their order. */
  private pipe(): (task: () => void) => void {
    let last = 0;
    return (task) => {
      last = Math.max(last, this.clock.elapsed + this.latency());
      if (last > this.clock.elapsed) this.clock.setTimer(task, last - this.clock.elapsed);
      else void Promise.resolve().then(task);
    };
  }
}
