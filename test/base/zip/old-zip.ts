// Simple packers for the methods that no program at hand still writes, and an archive to put their work in.
import { crc32 } from 'node:zlib';

function bitWriter() {
  const bits = [];
  const put = (value, count) => {
    for (let bit = 0; bit < count; bit++) bits.push((value >> bit) & 1);
  };
  const code = (value, count) => {
    for (let bit = count - 1; bit >= 0; bit--) put(value >> bit, 1);
  };
  const done = () => {
    const bytes = Buffer.alloc(Math.ceil(bits.length / 8));
    for (const [at, bit] of bits.entries()) bytes[at >> 3] |= bit << (at & 7);
    return bytes;
  };
  return { put, code, done };
}

/** Bytes, and `[distance, length]` for what has come before. */
function* tokensOf(bytes, window, longest) {
  const lastAt = new Map();
  for (let at = 0; at < bytes.length; ) {
    const key = bytes.toString('latin1', at, at + 4);
    const from = lastAt.get(key) ?? -window - 1;
    lastAt.set(key, at);
    let length = 0;
    while (at - from <= window && length < longest && bytes[at + length] === bytes[from + length]) length++;
    yield length >= 4 ? [at - from, length] : bytes[at];
    at += length >= 4 ? length : 1;
  }
}

function shrink(bytes) {
  const { put, done } = bitWriter();
  const codes = new Map();
  let free = Array.from({ length: 8192 - 257 }, (_, index) => 8191 - index);
  let bits = 9;
  const send = (code) => {
    for (; code >> bits; bits++) for (const each of [256, 1]) put(each, bits);
    put(code, bits);
  };
  let current = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const key = current * 256 + byte;
    if (codes.has(key)) {
      current = codes.get(key);
      continue;
    }
    send(current);
    if (free.length === 0) {
      for (const each of [256, 2]) put(each, bits);
      const prefixes = new Set([...codes.keys()].map((each) => each >> 8));
      const leaves = [...codes].filter(([, code]) => !prefixes.has(code));
      for (const [leaf] of leaves) codes.delete(leaf);
      free = leaves.map(([, code]) => code).sort((a, b) => b - a);
    }
    codes.set(key, free.pop());
    current = byte;
  }
  send(current);
  return done();
}

const reduce = (factor) => (bytes) => {
  const mask = 0xff >> factor;
  const stream = [...tokensOf(bytes, 256 << factor, mask + 258)].flatMap((token) => {
    if (!Array.isArray(token)) return token === 0x90 ? [0x90, 0] : [token];
    const [distance, length] = [token[0] - 1, token[1] - 3];
    const first = ((distance >> 8) << (8 - factor)) | Math.min(length, mask);
    return [0x90, first, ...(length >= mask ? [length - mask] : []), distance & 0xff];
  });
  const followers = Array.from({ length: 256 }, () => []);
  for (const [at, byte] of stream.entries()) {
    const set = followers[stream[at - 1] ?? 0];
    if (set.length < 32 && !set.includes(byte)) set.push(byte);
  }
  const { put, done } = bitWriter();
  for (const set of followers.toReversed()) {
    put(set.length, 6);
    for (const byte of set) put(byte, 8);
  }
  for (const [at, byte] of stream.entries()) {
    const set = followers[stream[at - 1] ?? 0];
    if (set.length > 0) put(set.includes(byte) ? 0 : 1, 1);
    if (set.includes(byte)) put(set.indexOf(byte), Math.ceil(Math.log2(set.length)) || 1);
    else put(byte, 8);
  }
  return done();
};

const implode = (flags) => (bytes) => {
  const { put, code, done } = bitWriter();
  const [hasLiterals, lowBits] = [flags & 4, flags & 2 ? 7 : 6];
  for (const length of hasLiterals ? [8, 6, 6] : [6, 6]) {
    put(2 ** length / 16 - 1, 8);
    for (let run = 0; run < 2 ** length / 16; run++) put(0xf0 + length - 1, 8);
  }
  for (const token of tokensOf(bytes, 64 << lowBits, 300)) {
    put(Array.isArray(token) ? 0 : 1, 1);
    if (Array.isArray(token)) {
      const [distance, length] = [token[0] - 1, token[1] - (hasLiterals ? 3 : 2)];
      put(distance, lowBits);
      code(~(distance >> lowBits), 6);
      code(~Math.min(length, 63), 6);
      if (length >= 63) put(length - 63, 8);
    } else if (hasLiterals) code(~token, 8);
    else put(token, 8);
  }
  return done();
};

function deflate64(bytes) {
  const { put, code, done } = bitWriter();
  put(3, 3);
  for (const token of tokensOf(bytes, 65_536, 65_538)) {
    if (Array.isArray(token)) {
      const distance = token[0] - 1;
      const extraBits = Math.max(0, 30 - Math.clz32(distance));
      code(0xc5, 8);
      put(token[1] - 3, 16);
      code(2 * extraBits + (distance >> extraBits), 5);
      put(distance, extraBits);
    } else if (token < 144) code(0x30 + token, 8);
    else code(0x100 + token, 9);
  }
  code(0, 7);
  return done();
}

export const METHODS = {
  shrink: { method: 1, pack: shrink },
  ...Object.fromEntries([1, 2, 3, 4].map((n) => [`reduce ${n}`, { method: n + 1, pack: reduce(n) }])),
  ...Object.fromEntries([0, 2, 4, 6].map((n) => [`implode ${n}`, { method: 6, flags: n, pack: implode(n) }])),
  deflate64: { method: 9, pack: deflate64 },
};

const words = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** An archive of one member. */
export function oldZip(name, content, { method, flags = 0, pack = (bytes) => bytes }) {
  const bytes = Buffer.from(content);
  const packed = pack(bytes);
  const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const sizes = longs(crc32(bytes), packed.length, bytes.length);
  const facts = join(words(10, flags, method, 0, 0x1a21), sizes, words(name.length, 0));
  const member = join('PK\x03\x04', facts, name, packed);
  const directory = join('PK\x01\x02', words(10), facts, Buffer.alloc(14), name);
  return join(
    member,
    directory,
    'PK\x05\x06',
    words(0, 0, 1, 1),
    longs(directory.length, member.length),
    '\0\0',
  );
}

/** With a program before it, as in a self-extractor, and XMODEM's padding after it. */
export const wrapped = (zip) => Buffer.concat([Buffer.alloc(3000, 'MZ stub '), zip, Buffer.alloc(100, 0x1a)]);
