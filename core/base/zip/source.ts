import { open } from 'node:fs/promises';

/** The bytes that hold an archive, in memory or on the disk. */
export interface Source {
  readonly size: number;
  /** Gives fewer bytes only where the source ends. */
  read(at: number, length: number): Promise<Buffer>;
}

export function bufferSource(bytes: Buffer): Source {
  return {
    size: bytes.length,
    read: async (at: number, length: number): Promise<Buffer> => bytes.subarray(at, at + length),
  };
}

/** The file is open until `work` is over. */
export async function withFileSource<T>(path: string, work: (source: Source) => Promise<T>): Promise<T> {
  const handle = await open(path);
  try {
    const read = async (at: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, at);
      return buffer.subarray(0, bytesRead);
    };
    return await work({ size: (await handle.stat()).size, read });
  } finally {
    await handle.close();
  }
}
