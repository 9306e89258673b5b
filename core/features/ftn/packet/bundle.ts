// Bundles: ZIP archives of packets. They are unpacked in memory, so no name in one ever becomes a path.
import { buffer } from 'node:stream/consumers';
import { MEMBER_MARK } from '../../../base/zip/bounds.ts';
import { bufferSource, type Source } from '../../../base/zip/source.ts';
import { ZipError } from '../../../base/zip/zip-error.ts';
import { openZip, type ZipArchive } from '../../../base/zip/zip-reader.ts';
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

const START_BYTES = 512;
const ZIP_NAME_LENGTH_AT = 26;
const ZIP_NAME_AT = 30;
export const MIB = 1 << 20;

const isPacketName = (name: Buffer): boolean => /\.pkt$/i.test(name.toString('latin1'));

/** Whether a file is a ZIP archive with a packet first in it. One that has yet to end is known by its start. */
export async function isBundle(source: Source): Promise<boolean> {
  const start = await source.read(0, START_BYTES);
  if (start.length >= ZIP_NAME_AT && start.toString('latin1', 0, 4) === MEMBER_MARK)
    return isPacketName(start.subarray(ZIP_NAME_AT, ZIP_NAME_AT + start.readUInt16LE(ZIP_NAME_LENGTH_AT)));
  for await (const { name } of (await openZip(source))?.members ?? []) return isPacketName(name);
  return false;
}

export const describeBytes = (bytes: number): string => `${bytes / MIB} MiB`;

async function filesIn(zip: ZipArchive, limits: BundleLimits): Promise<BundledFile[]> {
  if (zip.hasNeighbour) throw new PacketError('it holds two ZIP archives, one after the other');
  if (zip.memberCount > limits.files) throw new PacketError(`it holds more than ${limits.files} files`);
  const files: BundledFile[] = [];
  let total = 0;
  for await (const member of zip.members) {
    // Members may overlap, so what is read counts as well as what comes out.
    total += Math.max(member.size, member.packedSize);
    if (member.size > limits.fileBytes) {
      throw new PacketError(`a file in it unpacks to more than ${describeBytes(limits.fileBytes)}`);
    }
    if (total > limits.totalBytes) {
      throw new PacketError(`it unpacks to more than ${describeBytes(limits.totalBytes)}`);
    }
    const name = member.name.toString('latin1');
    const isFolder = name.endsWith('/') && member.size === 0;
    if (!isFolder) files.push({ name, bytes: await member.read() });
  }
  return files;
}

/** Every file in the archive, checked against its CRC. Throws `PacketError`. */
export async function unpackBundle(archive: Buffer, limits: BundleLimits): Promise<BundledFile[]> {
  try {
    const zip = await openZip(bufferSource(archive));
    // A ZIP's directory comes last, so one that is still being written cannot be opened at all.
    if (!zip) throw new PacketError('it is a ZIP archive that is cut short', { cutShort: true });
    return await filesIn(zip, limits);
  } catch (error) {
    throw error instanceof ZipError ? new PacketError(`it cannot be unpacked: ${error.message}`) : error;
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
