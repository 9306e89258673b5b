import { EventEmitter } from 'node:events';
import type { Log } from '../../base/runtime/log.ts';
import { type EventBus, type Subscriber, SystemEvents } from '../../engine/session/system-events.ts';

type Listener = (...args: unknown[]) => unknown;

interface Subscription {
  readonly eventName: string;
  readonly listenWrapper: Listener;
}

/**
 * One mod's end of the board's events. It acts as if all mods shared one emitter, but a listener that
 * throws disturbs no other, and a mod's listeners go when it is reloaded.
 */
export class ModEvents extends EventEmitter implements Subscriber {
  readonly #bus: EventBus;
  readonly #log: Log;

  constructor(bus: EventBus, log: Log) {
    super();
    this.setMaxListeners(0);
    this.#bus = bus;
    this.#log = log;
    bus.subscribers.add(this);
  }

  override on(name: string | symbol, listener: Parameters<EventEmitter['on']>[1]): this {
    if (name === undefined)
      this.#log.warn(
        'A mod listens for the event "undefined", which never comes. Check its name in SystemEvents.',
      );
    return super.on(name, listener);
  }

  override addListener(name: string | symbol, listener: Parameters<EventEmitter['on']>[1]): this {
    return this.on(name, listener);
  }

  getSystemEvents(): typeof SystemEvents {
    return SystemEvents;
  }

  /** The listener gets the event's name after its payload. */
  addMultipleEventListener(names: readonly string[], listener: Listener): Subscription[] {
    return names.map((eventName) => {
      const listenWrapper: Listener = (...args) => listener(...args, eventName);
      this.on(eventName, listenWrapper);
      return { eventName, listenWrapper };
    });
  }

  removeMultipleEventListener(subscriptions: readonly Subscription[]): void {
    for (const { eventName, listenWrapper } of subscriptions) this.off(eventName, listenWrapper);
  }

  override emit(name: string | symbol, ...args: unknown[]): boolean {
    const listening = [...this.#bus.subscribers].filter((subscriber) => subscriber.listensFor(name));
    for (const subscriber of listening) subscriber.hear(name, args);
    return listening.length > 0;
  }

  listensFor(name: string | symbol): boolean {
    return this.listenerCount(name) > 0;
  }

  hear(name: string | symbol, args: readonly unknown[]): void {
    const report = (err: unknown): void =>
      this.#log.error({ err, event: String(name) }, "A mod's event listener failed");
    for (const listener of this.rawListeners(name)) {
      try {
        Promise.resolve(Reflect.apply(listener, this, args)).catch(report);
      } catch (error) {
        report(error);
      }
    }
  }

  close(): void {
    this.#bus.subscribers.delete(this);
  }
}
