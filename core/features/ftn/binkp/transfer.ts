// The file transfer stage: both halves at once, in batches that M_EOB ends (FTS-1026, 6.2; FSP-1024).
import { toError } from '../../../base/runtime/errors.ts';
import type { Frame } from './frames.ts';
import type { Receiver } from './receiver.ts';
import type { Sender } from './sender.ts';
import { SessionError, violation } from './session-error.ts';
import type { Wire } from './wire.ts';

/** An M_EOB each way. */
const COMMANDS_IN_EMPTY_BATCH = 2;

export async function transfer(
  wire: Wire,
  sender: Sender,
  receiver: Receiver,
  { hasBatches, partingMs }: { readonly hasBatches: boolean; readonly partingMs: number },
): Promise<void> {
  let [weEnded, theyEnded, isLaterBatch] = [false, false, false];

  function endOurBatch(): void {
    if (wire.isStopped) return;
    weEnded = true;
    wire.send('EOB');
    closeBatchIfOver();
    awaitParting();
  }

  // Some mailers claim binkp/1.1, yet after one batch say no more and wait for us to hang up.
  function awaitParting(): void {
    if (isLaterBatch && receiver.isIdle) wire.stopAfterSilence(partingMs);
  }

  // We hold the busy flags, so our later batches are empty. The peer's need not be.
  function closeBatchIfOver(): void {
    if (!weEnded || !theyEnded || !receiver.isIdle) return;
    if (!hasBatches || wire.commands <= COMMANDS_IN_EMPTY_BATCH) return wire.stop();
    wire.commands = 0;
    [theyEnded, isLaterBatch] = [false, true];
    endOurBatch();
  }

  async function handle(frame: Frame): Promise<void> {
    switch (frame.type) {
      case 'data':
        return receiver.onData(frame.data);
      case 'FILE':
        return receiver.onFile(frame.text);
      case 'GOT':
        return sender.onGot(frame.text);
      case 'GET':
        return sender.onGet(frame.text);
      case 'SKIP':
        return sender.onSkip(frame.text);
      case 'EOB':
        await receiver.putOffArriving();
        theyEnded = true;
        return;
      case 'ADR':
      case 'PWD':
        throw violation(`M_${frame.type} after the login`);
    }
  }

  wire.commands = 0;
  const sending = sender.run().then(endOurBatch, (error: unknown) => wire.stop(toError(error)));
  try {
    for (let frame = await wire.next(); frame; frame = await wire.next()) {
      await handle(frame);
      closeBatchIfOver();
      awaitParting();
    }
    // Mailers count batches differently, so a peer may hang up as soon as nothing is owed.
    if (!sender.isIdle || !receiver.isIdle || !(theyEnded || isLaterBatch)) {
      throw new SessionError('the line dropped before the transfer was over');
    }
  } finally {
    wire.stop();
    sender.wake();
    await sending;
    await receiver.suspend();
    if (theyEnded) await receiver.giveUpResuming();
  }
}
