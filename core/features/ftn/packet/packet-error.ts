/** A packet or bundle that cannot be read. The message completes "Rejected because …". */
export class PacketError extends Error {
  override readonly name: string = 'PacketError';
  /** The file ends too early, so more of it may be on its way. */
  readonly cutShort: boolean;

  constructor(message: string, { cutShort = false }: { cutShort?: boolean } = {}) {
    super(message);
    this.cutShort = cutShort;
  }
}
