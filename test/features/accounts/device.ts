// A caller's phone: a camera and an authenticator app that share no code with the engine.
import { createHmac } from 'node:crypto';
import jsQR from 'jsqr';

export const SECRET = 'PBZE6TJRM5SXGL3TGE4GMMKFKJKTC2D2';

/** As ENiGMA½ stores them. */
export const SECOND_FACTOR = {
  auth_factor2_otp: 'googleAuth',
  auth_factor2_otp_secret: SECRET,
  auth_factor2_otp_backup: '["lusab-babad","gutih-tugad"]',
};

/** RFC 4226, section 5.3. */
export function codeFor(base32, counter, algorithm = 'sha1') {
  const bits = [...base32].map((char) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(char).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => Number.parseInt(byte, 2)),
  );
  const message = Buffer.alloc(8);
  message.writeBigUInt64BE(BigInt(counter));
  const digest = createHmac(algorithm, key).update(message).digest();
  return String((digest.readUInt32BE(digest.at(-1) & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

export const codeNow = (clock, secret = SECRET, steps = 0) =>
  codeFor(secret, Math.floor(clock.now() / 30_000) + steps);

/** Turns the cells into pixels, in their colours, and reads the QR code. Light on dark does not count. */
export function scan(screen) {
  const [width, height] = [screen.term.cols * 4, screen.term.rows * 8];
  const pixels = new Uint8ClampedArray(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const { char, fg, bg } = screen.cell((y >> 3) + 1, (x >> 2) + 1);
      const colour = char === '█' || char === (y % 8 < 4 ? '▀' : '▄') ? fg : bg;
      pixels.fill(colour === 0 ? 0 : 170, (y * width + x) * 4, (y * width + x + 1) * 4);
    }
  }
  const found = jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' });
  return found && new URL(found.data);
}
