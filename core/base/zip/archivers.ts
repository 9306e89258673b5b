const SIGNATURES: readonly (readonly [archiver: string, start: RegExp])[] = [
  // An archive that was meant to span disks, and did not need to, has a mark before its first member.
  ['ZIP', /^(PK00|PK\x07\x08)?PK(\x03\x04|\x05\x06)/],
  ['RAR', /^Rar!\x1a/],
  ['7-Zip', /^7z\xbc\xaf/],
  ['LHA', /^..-l[hz].-/s],
  ['ZOO', /^ZOO /],
  ['SQZ', /^HLSQZ/],
  ['gzip', /^\x1f\x8b\x08/],
  ['ARJ', /^\x60\xea/],
  ['ARC', /^\x1a[\x01-\x14]/],
];

/** The archiver whose mark these bytes start with. */
export function archiverOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 8);
  return SIGNATURES.find(([, pattern]) => pattern.test(start))?.[0];
}
