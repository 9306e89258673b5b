// HOTP (RFC 4226) and TOTP (RFC 6238), in the three kinds that ENiGMA½ stores.
import { randomBytes } from 'node:crypto';
import type { Secret } from 'otpauth';

export const OtpType = { app: 'googleAuth', time: 'rfc6238_TOTP', counter: 'rfc4266_HOTP' } as const;

/** As stored. An `app` secret is Base32 and uses SHA-1; the others are the key itself and use SHA-256. */
export interface OtpKey {
  readonly type: string;
  readonly secret: string;
}

const CODE_DIGITS = 6;
const STEP_MS = 30_000;
/** RFC 4226, section 7.4: how many codes a device may have made that were never sent. */
const LOOK_AHEAD = 10;
/** RFC 4226, section 4, recommends 160 bits. */
const SECRET_BYTES = 20;
const CODE = new RegExp(`^\\d{${CODE_DIGITS}}$`);

const algorithmOf = ({ type }: OtpKey): string => (type === OtpType.app ? 'SHA1' : 'SHA256');

/** Undefined for a key that makes no codes, which must not be taken for an empty one. */
async function secretOf({ type, secret }: OtpKey): Promise<Secret | undefined> {
  const { Secret } = await import('otpauth');
  if (type === OtpType.app) return /^[a-z2-7]{16,}=*$/i.test(secret) ? Secret.fromBase32(secret) : undefined;
  const isKnown = type === OtpType.time || type === OtpType.counter;
  return isKnown && secret !== '' ? Secret.fromLatin1(secret) : undefined;
}

export async function newOtpKey(type: typeof OtpType.app | typeof OtpType.counter): Promise<OtpKey> {
  const { Secret } = await import('otpauth');
  const secret =
    type === OtpType.app
      ? new Secret({ size: SECRET_BYTES }).base32
      : randomBytes(SECRET_BYTES).toString('base64url');
  return { type, secret };
}

/**
 * The latest time step or count that gives this code, among those near enough to be believed. It can be
 * `lastUsed` or less, and then the code has been spent.
 */
export async function counterOfCode(
  key: OtpKey,
  token: string,
  now: number,
  lastUsed: number,
): Promise<number | undefined> {
  const { HOTP } = await import('otpauth');
  const secret = await secretOf(key);
  if (!secret || !CODE.test(token)) return undefined;
  // RFC 6238, section 5.2: one step either way, for slow fingers and clocks that differ.
  const step = Math.floor(now / STEP_MS);
  const [first, last] =
    key.type === OtpType.counter ? [lastUsed, lastUsed + LOOK_AHEAD] : [step - 1, step + 1];
  for (let counter = last; counter >= Math.max(0, first); counter--)
    if (HOTP.validate({ token, secret, algorithm: algorithmOf(key), counter, window: 0 }) === 0)
      return counter;
  return undefined;
}

export interface AppSetup {
  /** In Base32, for typing. */
  readonly secret: string;
  /** What else has to be chosen in the app. */
  readonly settings: string;
  /** An `otpauth:` URI, for a QR code. Undefined if it cannot be made short enough. */
  readonly uri: string | undefined;
}

export interface AppLabel {
  readonly account: string;
  readonly issuer: string;
  /** The longer of the two names is cut until the URI fits. */
  readonly longestUri: number;
}

/** What an authenticator app needs to make this key's codes. Undefined for a damaged key. */
export async function appSetup(
  key: OtpKey,
  label: AppLabel,
  lastUsed: number,
): Promise<AppSetup | undefined> {
  const secret = (await secretOf(key))?.base32;
  if (!secret) return undefined;
  const isCounted = key.type === OtpType.counter;
  const isPlain = key.type === OtpType.app;
  const options = (isPlain ? '' : '&algorithm=SHA256') + (isCounted ? `&counter=${lastUsed + 1}` : '');
  // A colon would part an issuer from the account. Defaults are left out, to keep the QR code small.
  const lettersOf = (name: string): string[] =>
    [...name.replace(/[:\p{Cs}]/gu, '')].slice(0, label.longestUri).map(encodeURIComponent);
  const [account, issuer] = [lettersOf(label.account), lettersOf(label.issuer)];
  const uri = (): string =>
    `otpauth://${isCounted ? 'hotp' : 'totp'}/${account.join('')}?secret=${secret}${options}` +
    (issuer.length > 0 ? `&issuer=${issuer.join('')}` : '');
  while (uri().length > label.longestUri && (issuer.length > 0 || account.length > 1))
    (issuer.length >= account.length || account.length === 1 ? issuer : account).pop();
  return {
    secret,
    uri: uri().length <= label.longestUri ? uri() : undefined,
    settings: `${isCounted ? 'counter' : 'time'}-based${isPlain ? '' : ', SHA-256'}`,
  };
}
