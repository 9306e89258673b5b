// Session passwords, by CRAM-MD5 (FTS-1027) or in the clear.
import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { BinkpNode } from '../binkp-config.ts';
import { toWireText } from './frames.ts';
import { SessionError } from './session-error.ts';

const NO_PASSWORD = '-';
const CHALLENGE_BYTES = 16;
/** The hashes on offer, then the challenge. */
const OFFER = /^CRAM-([^-]+)-((?:[0-9a-f]{2}){8,64})$/i;

export function newChallenge(): Buffer {
  return randomBytes(CHALLENGE_BYTES);
}

export function offerOf(challenge: Buffer): string {
  return `CRAM-MD5-${challenge.toString('hex')}`;
}

function isCram(word: string): boolean {
  return /^CRAM-/i.test(word);
}

function responseTo(challenge: Buffer, password: string): string {
  return `CRAM-MD5-${createHmac('md5', password).update(challenge).digest('hex')}`;
}

/** What we put in M_PWD, given the options of the node that we called. */
export function passwordFor(
  { password, allowPlainPassword }: BinkpNode,
  options: ReadonlySet<string>,
): string {
  if (password === undefined) return NO_PASSWORD;
  const offers = [...options].filter(isCram);
  for (const offer of offers) {
    const [, hashes = '', challenge = ''] = OFFER.exec(offer) ?? [];
    if (hashes.toUpperCase().split('/').includes('MD5'))
      return responseTo(Buffer.from(challenge, 'hex'), password);
  }
  if (offers.length === 0 && allowPlainPassword) return toWireText(password);
  const reason =
    offers.length > 0
      ? 'the other system offers a kind of CRAM that is not CRAM-MD5'
      : 'the other system offers no CRAM-MD5. To send the password in the clear, set allowPlainPassword';
  throw new SessionError(reason, { reply: 'CRAM-MD5 is required' });
}

function sameSecret(a: string, b: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(a), hash(b));
}

/** Whether a caller's M_PWD shows that it has the node's password. */
export function proves(
  given: string,
  challenge: Buffer,
  { password, allowPlainPassword }: BinkpNode,
): boolean {
  if (password === undefined) return false;
  if (isCram(given)) return sameSecret(given.toUpperCase(), responseTo(challenge, password).toUpperCase());
  return allowPlainPassword && sameSecret(given, toWireText(password));
}

/** binkd answers the challenge even when its password is the dash. */
export const isNoPassword = (given: string, challenge: Buffer): boolean =>
  ['', NO_PASSWORD, responseTo(challenge, NO_PASSWORD)].includes(given);

/** What was wrong with an M_PWD that proved the password of none of `nodes`. */
export function describeFailure(given: string, challenge: Buffer, nodes: readonly BinkpNode[]): string {
  if (isNoPassword(given, challenge)) return 'no password';
  const wasTried = isCram(given) || nodes.some((node) => node.allowPlainPassword);
  return wasTried ? 'a wrong password' : 'a plain password, which needs allowPlainPassword';
}
