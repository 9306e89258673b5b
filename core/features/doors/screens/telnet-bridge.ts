import { connect, type Socket } from 'node:net';
import { errorCode } from '../../../base/runtime/errors.ts';
import type { Caller, RawLine, Ui } from '../../../engine/api.ts';
import { terminalProfileOf } from '../../../engine/for-features.ts';
import { findEncoding } from '../../../screen/terminal/encoding.ts';
import { relay } from '../relay.ts';
import { type BridgeSettings, bridgeSchema } from '../settings.ts';
import { inputTranslator, outputTranslator, type Translator } from '../translation.ts';
import { DoorScreen } from './door-screen.ts';
import { TelnetClient } from './telnet-client.ts';

const CTRL_RIGHT_BRACKET = 0x1d;
const PRESSES_TO_LEAVE = 3;
const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'refused the call',
  ENOTFOUND: 'was not found',
  ETIMEDOUT: 'did not answer',
};

/** Only short chunks that hold nothing else count, so that an upload cannot end the call. */
function watchForEscape(leave: () => void): Translator {
  let presses = 0;
  return (bytes) => {
    presses = bytes.every((byte) => byte === CTRL_RIGHT_BRACKET) ? presses + bytes.length : 0;
    if (presses >= PRESSES_TO_LEAVE && bytes.length <= PRESSES_TO_LEAVE) leave();
    return bytes;
  };
}

/** Resolves with how the attempt ended: `connected`, `cancelled`, or the system's code for a failure. */
function awaitAnswer(ui: Ui, socket: Socket, timeoutMs: number): Promise<string> {
  return new Promise((resolve) => {
    const finish = (outcome: string): void => {
      timer.cancel();
      stopListening();
      socket.off('error', fail);
      resolve(outcome);
    };
    const fail = (error: Error): void => finish(errorCode(error) ?? error.message);
    const timer = ui.after(timeoutMs, () => finish('ETIMEDOUT'));
    const stopListening = ui.takeKeys(({ key }) => key?.name === 'escape' && finish('cancelled'));
    socket.once('connect', () => finish('connected')).once('error', fail);
  });
}

function talk(caller: Caller, line: RawLine, socket: Socket, settings: BridgeSettings): Promise<void> {
  const profile = terminalProfileOf(caller);
  const encoding = findEncoding(settings.encoding ?? '') ?? profile.encoding;
  // Most hosts choose their encoding by the terminal's type.
  const ownType = encoding.name === profile.encoding.name && caller.connection.terminalType;
  const client = new TelnetClient(
    socket,
    ownType || (encoding.name === 'utf8' ? 'xterm' : 'ansi'),
    line.size,
  );
  line.on('resize', client.resize);
  return relay(line, socket, {
    toCaller: [client.unwrap, outputTranslator(encoding, profile)],
    fromCaller: [
      watchForEscape(() => socket.destroy()),
      inputTranslator(encoding, profile, true),
      client.wrap,
    ],
  });
}

export class TelnetBridge extends DoorScreen {
  #socket: Socket | undefined;

  override leave(): void {
    this.#socket?.destroy();
  }

  protected async handOver(): Promise<string | undefined> {
    const settings = this.readSettings(bridgeSchema, {
      ...this.menuConfig.config,
      ...this.args,
    });
    const { host, port } = settings;
    const { ui, caller } = this;
    const { screen } = ui;
    if (ui.hasEnded) return undefined;
    screen.clear();
    screen.paint(2, 3, `Calling ${host}. Esc cancels.`);
    screen.paint(4, 3, 'Once there, Ctrl-] three times brings you back.');
    screen.moveTo(6, 1);
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 });
    this.#socket = socket.on('error', () => {});
    const outcome = await awaitAnswer(ui, socket, settings.connectTimeoutSeconds * 1000);
    if (outcome === 'connected') {
      caller.log.info({ host, port }, 'Bridged to another system');
      this.clearForProgram();
      await ui.withRawLine((line) => talk(caller, line, socket, settings));
    }
    socket.destroy();
    if (outcome === 'connected' || outcome === 'cancelled') return undefined;
    caller.log.warn({ host, port, cause: outcome }, 'The Telnet bridge could not connect');
    return `Sorry, ${host} ${REASONS[outcome] ?? 'could not be reached'}.`;
  }
}
