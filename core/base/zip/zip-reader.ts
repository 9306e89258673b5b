// Reads ZIP archives for the file base and for mail. Members are unpacked in memory, so no name becomes a path.
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { toError } from '../runtime/errors.ts';
import { type Bounds, findBounds } from './bounds.ts';
import type { Source } from './source.ts';
import { unpack } from './unpack.ts';
import { ZipError } from './zip-error.ts';

export interface ZipMember {
  /** Undecoded. It can hold anything. */
  readonly name: Buffer;
  /** As declared. `read` never gives more, so a limit can be checked against it. */
  readonly size: number;
  readonly packedSize: number;
  /** What its name, comment and extra fields take in the directory. */
  readonly directoryBytes: number;
  /** Its bytes, checked against its CRC. Throws `ZipError`. */
  read(): Promise<Buffer>;
}

export interface ZipArchive extends Pick<Bounds, 'hasNeighbour'> {
  readonly memberCount: number;
  /** Folders too. It may be walked once, and throws `ZipError` where the directory is damaged. */
  readonly members: AsyncIterable<ZipMember>;
}

const COMMENT_LENGTH_BYTES = 2;

/** A failing disk is not the archive's fault, so its errors pass unchanged. */
function blamed(thrown: unknown): Error {
  const error = toError(thrown);
  if (error instanceof ZipError || 'syscall' in error) return error;
  return new ZipError(`it is damaged (${error.message})`);
}

/** The archive alone and with no comment, which is all that yauzl accepts. */
function narrowed(source: Source, { start, end }: Bounds): Source {
  const size = end - start;
  const read = async (at: number, length: number): Promise<Buffer> => {
    if (start + at < 0 || at + length > size) throw new ZipError('it is damaged (a part is missing)');
    const bytes = await source.read(start + at, length);
    const commentLengthAt = Math.max(0, size - COMMENT_LENGTH_BYTES - at);
    return commentLengthAt < bytes.length ? Buffer.from(bytes).fill(0, commentLengthAt) : bytes;
  };
  return { size, read };
}

async function readMember(zip: ZipFile, source: Source, entry: Entry): Promise<Buffer> {
  if (entry.isEncrypted()) throw new ZipError('it is encrypted');
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const bytes = await unpack(await source.read(fileDataStart, entry.compressedSize), {
    method: entry.compressionMethod,
    flags: entry.generalPurposeBitFlag,
    size: entry.uncompressedSize,
  });
  if (crc32(bytes) !== entry.crc32) throw new ZipError('it is damaged (it fails its CRC)');
  return bytes;
}

async function* membersOf(zip: ZipFile, source: Source): AsyncGenerator<ZipMember> {
  try {
    for await (const entry of zip.eachEntry()) {
      yield {
        name: entry.fileNameRaw,
        size: entry.uncompressedSize,
        packedSize: entry.compressedSize,
        directoryBytes: entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength,
        read: (): Promise<Buffer> =>
          readMember(zip, source, entry).catch((error: unknown) => Promise.reject(blamed(error))),
      };
    }
  } catch (error) {
    throw blamed(error);
  }
}

/** Undefined if the source holds no ZIP archive, or one that has lost its end. Throws `ZipError`. */
export async function openZip(whole: Source): Promise<ZipArchive | undefined> {
  const bounds = await findBounds(whole);
  if (!bounds) return undefined;
  const source = narrowed(whole, bounds);
  const { RandomAccessReader, fromRandomAccessReaderPromise } = await import('yauzl');
  class Reader extends RandomAccessReader {
    override read(
      target: Buffer,
      offset: number,
      length: number,
      at: number,
      done: (error: Error | null, bytesRead?: number) => void,
    ): void {
      source.read(at, length).then((bytes) => done(null, bytes.copy(target, offset)), done);
    }
  }
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const zip = await fromRandomAccessReaderPromise(new Reader(), source.size, options).catch(
    (error: unknown) => Promise.reject(blamed(error)),
  );
  return { hasNeighbour: bounds.hasNeighbour, memberCount: zip.entryCount, members: membersOf(zip, source) };
}
