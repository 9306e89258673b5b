// Download tokens: whoever holds one may fetch its files as its maker, until it expires.
import { createHash, randomBytes } from 'node:crypto';
import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { AcsSubject } from '../../base/acs/subject.ts';
import { MAX_QUEUE } from './download-queue.ts';
import { FileError } from './file-entry.ts';
import type { FileScope, FileServices } from './reader-scope.ts';

export interface DownloadToken {
  /** 128 random bits, as 22 letters, digits, `-` and `_`. It cannot be looked up again. */
  readonly token: string;
  readonly expiresAt: number;
}

export interface TokenRecord {
  readonly userId: number;
  readonly fileIds: readonly number[];
  /** What an ACS may ask of the call on which the token was made. */
  readonly call: Omit<AcsSubject, 'user' | 'now' | 'isServiceEnabled'>;
}

const MAX_TOKENS = 500;

const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export async function createToken(scope: FileScope, fileIds: readonly number[]): Promise<DownloadToken> {
  const userId = scope.requireUserId();
  const { acsSubject: subject } = scope.reader;
  if (subject === UNRESTRICTED) throw new FileError('access', 'Only a caller can be given a link.');
  const ids = [...new Set(fileIds)];
  if (ids.length === 0 || ids.length > MAX_QUEUE)
    throw new FileError('limit', `A link is for 1 to ${MAX_QUEUE} files.`);
  for (const id of ids) await scope.require(id, 'download');

  const { authFactor, node, isLocal, isSecure, encoding, terminalType, termWidth, termHeight, themeId } =
    subject;
  const call = {
    authFactor,
    node,
    isLocal,
    isSecure,
    encoding,
    terminalType,
    termWidth,
    termHeight,
    themeId,
  };
  const token = randomBytes(16).toString('base64url');
  const expiresAt = scope.services.clock.now() + scope.services.config().tokenLifeMs;
  await scope.database.transaction(async (transaction) => {
    await transaction.run('INSERT INTO file_tokens VALUES (NULL, ?, ?, ?, ?, ?)', [
      hashOf(token),
      userId,
      JSON.stringify(ids),
      JSON.stringify(call),
      expiresAt,
    ]);
    await transaction.run(
      `DELETE FROM file_tokens WHERE id IN
         (SELECT id FROM file_tokens WHERE user_id = ? ORDER BY id DESC LIMIT -1 OFFSET ?)`,
      [userId, MAX_TOKENS],
    );
  });
  return { token, expiresAt };
}

export async function findToken(
  { database, clock }: FileServices,
  token: string,
): Promise<TokenRecord | undefined> {
  const row = await database.get<{ userId: number; fileIds: string; call: string }>(
    'SELECT user_id AS userId, file_ids AS fileIds, call FROM file_tokens WHERE hash = ? AND expires_at > ?',
    [hashOf(token), clock.now()],
  );
  return row && { userId: row.userId, fileIds: JSON.parse(row.fileIds), call: JSON.parse(row.call) };
}

export async function dropExpiredTokens({ database, clock }: FileServices): Promise<void> {
  await database.run('DELETE FROM file_tokens WHERE expires_at <= ?', [clock.now()]);
}
