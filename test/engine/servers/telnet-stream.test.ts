import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPENING_REQUESTS, TelnetOptions } from '../../../core/engine/servers/telnet-options.ts';
import {
  DO,
  DONT,
  escapeData,
  IAC,
  MAX_SUBNEGOTIATION,
  SB,
  TelnetParser,
  WILL,
  WONT,
} from '../../../core/engine/servers/telnet-stream.ts';
import { telnetByte as byte, telnetItem as item, telnetVerb as verb } from '../../fuzz/generators.ts';

const seeded = { seed: 854, numRuns: 500 };

/** Parses `bytes`, cutting them into a new chunk wherever `cuts` yields true. */
function parse(bytes, cuts) {
  const heard = { data: [], commands: [] };
  const parser = new TelnetParser({
    onData: (data) => heard.data.push(...data),
    onNegotiation: (...command) => heard.commands.push(command),
    onSubnegotiation: (option, parameters) => heard.commands.push([SB, option, ...parameters]),
  });
  const chunks = [[]];
  for (const value of bytes) {
    if (cuts?.next().value) chunks.push([]);
    chunks.at(-1).push(value);
  }
  for (const chunk of chunks) parser.write(Buffer.from(chunk));
  return heard;
}

test('data and commands come out as they went in, however they are split', () => {
  const property = fc.property(fc.array(item), fc.infiniteStream(fc.boolean()), (items, cuts) => {
    const wire = items.flatMap((sent) => sent.wire);
    expect(parse(wire, cuts)).toEqual({
      data: items.flatMap(({ data }) => data ?? []),
      commands: items.map(({ command }) => command).filter(Boolean),
    });
  });
  fc.assert(property, seeded);
});

test('garbage parses the same however it is split, and data always gets through again', () => {
  const garbage = fc.array(byte, { maxLength: 200, size: 'max' });
  const property = fc.property(garbage, fc.infiniteStream(fc.boolean()), (bytes, cuts) => {
    expect(parse(bytes, cuts)).toEqual(parse(bytes));
    expect(parse([...bytes, ...Array(MAX_SUBNEGOTIATION + 2).fill(65), 66]).data.at(-1)).toBe(66);
  });
  fc.assert(property, seeded);
});

test('a command inside a subnegotiation ends it', () => {
  expect(parse([IAC, SB, 31, 0, IAC, WILL, 24, 65])).toEqual({ data: [65], commands: [[WILL, 24]] });
});

test('data without 0xFF is not copied', () => {
  const bytes = Buffer.from('plain');
  expect(escapeData(bytes)).toBe(bytes);
});

test('negotiation ends, even with a client that acknowledges everything', () => {
  const acknowledgement = { [WILL]: DO, [WONT]: DONT, [DO]: WILL, [DONT]: WONT };
  const opening = parse([...OPENING_REQUESTS]).commands.map(([sent, option]) => [
    acknowledgement[sent],
    option,
  ]);
  const request = fc.tuple(verb, fc.constantFrom(0, 1, 3, 24, 31, 34));
  const property = fc.property(fc.array(request), (requests) => {
    const options = new TelnetOptions();
    for (const [sent, option] of [...opening, ...requests]) {
      const answer = options.answer(sent, option);
      if (answer) expect(options.answer(acknowledgement[answer], option)).toBeUndefined();
    }
  });
  fc.assert(property, seeded);
});
