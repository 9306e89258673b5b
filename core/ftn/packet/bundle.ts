// Bundles: ZIP archives of packets. They are unpacked in memory, so no name in one ever becomes a path.
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { toError } from '../../runtime/errors.ts';
import { PacketError } from './packet-error.ts';

export interface BundledFile {
  /** As the archive gives it. It can hold anything. */
  readonly name: string;
  readonly bytes: Buffer;
}

export interface BundleLimits {
  readonly files: number;
  readonly fileBytes: number;
  readonly totalBytes: number;
}

const SIGNATURES: readonly (readonly [archiver: string, start: RegExp])[] = [
  ['ZIP', /^PK(\x03\x04|\x05\x06)/],
  ['RAR', /^Rar!\x1a/],
  ['7-Zip', /^7z\xbc\xaf/],
  ['LHA', /^..-l[hz].-/s],
  ['ZOO', /^ZOO /],
  ['SQZ', /^HLSQZ/],
  ['gzip', /^\x1f\x8b\x08/],
  ['ARJ', /^\x60\xea/],
  ['ARC', /^\x1a[\x01-\x14]/],
];
const ZIP_NAME_LENGTH_AT = 26;
const ZIP_NAME_AT = 30;
export const MIB = 1 << 20;

/** The archiver whose mark these bytes start with. */
export function archiverOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 8);
  return SIGNATURES.find(([, pattern]) => pattern.test(start))?.[0];
}

/** Whether a file that starts so is a ZIP archive with a packet first in it. */
export function startsLikeBundle(start: Buffer): boolean {
  if (archiverOf(start) !== 'ZIP' || start.length < ZIP_NAME_AT) return false;
  const nameEnd = ZIP_NAME_AT + start.readUInt16LE(ZIP_NAME_LENGTH_AT);
  return /\.pkt$/i.test(start.toString('latin1', ZIP_NAME_AT, nameEnd));
}

export const describeBytes = (bytes: number): string => `${bytes / MIB} MiB`;

/** Every file in the archive, checked against its CRC. Throws `PacketError`. */
export async function unpackBundle(archive: Buffer, limits: BundleLimits): Promise<BundledFile[]> {
  const { fromBufferPromise } = await import('yauzl');
  const files: BundledFile[] = [];
  let isOpen = false;
  try {
    // yauzl stops a file that outgrows the size it declares, so the declared sizes can be trusted.
    const zip = await fromBufferPromise(archive, { decodeStrings: false, validateEntrySizes: true });
    isOpen = true;
    if (zip.entryCount > limits.files) throw new PacketError(`it holds more than ${limits.files} files`);
    let total = 0;
    for await (const entry of zip.eachEntry()) {
      total += entry.uncompressedSize;
      if (entry.uncompressedSize > limits.fileBytes) {
        throw new PacketError(`a file in it unpacks to more than ${describeBytes(limits.fileBytes)}`);
      }
      if (total > limits.totalBytes) {
        throw new PacketError(`it unpacks to more than ${describeBytes(limits.totalBytes)}`);
      }
      if (entry.isEncrypted()) throw new PacketError('it is encrypted');
      const chunks: Buffer[] = [];
      let checksum = 0;
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        chunks.push(chunk);
        checksum = crc32(chunk, checksum);
      }
      if (checksum !== entry.crc32) throw new PacketError('it is damaged: a file in it fails its CRC');
      const name = entry.fileNameRaw.toString('latin1');
      const isFolder = name.endsWith('/') && entry.uncompressedSize === 0;
      if (!isFolder) files.push({ name, bytes: Buffer.concat(chunks) });
    }
    return files;
  } catch (error) {
    if (error instanceof PacketError) throw error;
    // A ZIP's directory comes last, so one that is still being written cannot be opened at all.
    if (!isOpen) throw new PacketError('it is a ZIP archive that is cut short', { cutShort: true });
    throw new PacketError(`it cannot be unpacked: ${toError(error).message}`);
  }
}

export async function packBundle(files: readonly BundledFile[], createdAt: number): Promise<Buffer> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  for (const { name, bytes } of files)
    zip.addBuffer(bytes, name, { mtime: new Date(createdAt), mode: 0o100644 });
  zip.end();
  return buffer(zip.outputStream);
}
