import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createSecureContext, type SecureContext, TLSSocket } from 'node:tls';
import type { Clock } from '../../base/runtime/clock.ts';
import { errorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';

export interface CertificateFiles {
  readonly certPem: string;
  readonly keyPem: string;
  /** The block of config.hjson that names them. */
  readonly setting: string;
}

const REREAD_AFTER_MS = 60_000;

function read(files: CertificateFiles, key: 'certPem' | 'keyPem'): Buffer {
  try {
    return readFileSync(files[key]);
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'there is no such file' : toError(error).message;
    throw new SysopError(`Cannot read ${files.setting}.${key}, ${files[key]}: ${cause}.`);
  }
}

function load(files: CertificateFiles): SecureContext {
  const [cert, key] = [read(files, 'certPem'), read(files, 'keyPem')];
  try {
    // OpenSSL takes an empty file, and then fails every call.
    if (cert.length === 0 || key.length === 0) throw new Error('a file is empty');
    return createSecureContext({ cert, key });
  } catch (error) {
    throw new SysopError(
      `${files.certPem} and ${files.keyPem} must be a certificate and its key, in PEM and with no passphrase: ${toError(error).message}.`,
    );
  }
}

/** Reads the files now, or throws. The result reads them again now and then, so a renewal needs no restart. */
function followCertificate(files: CertificateFiles, clock: Clock, log: Log): () => SecureContext {
  let context = load(files);
  let readAt = clock.elapsed();
  return () => {
    if (clock.elapsed() - readAt < REREAD_AFTER_MS) return context;
    readAt = clock.elapsed();
    try {
      context = load(files);
    } catch (error) {
      log.warn({ reason: toError(error).message }, 'Kept the old certificate');
    }
    return context;
  };
}

/** Gives what begins TLS on a socket that has been accepted. */
export function prepareTls(files: CertificateFiles, clock: Clock, log: Log): (plain: Socket) => Socket {
  const current = followCertificate(files, clock, log);
  return (plain) => {
    const socket = new TLSSocket(plain, { isServer: true, secureContext: current() });
    return socket.on('error', () => socket.destroy());
  };
}
