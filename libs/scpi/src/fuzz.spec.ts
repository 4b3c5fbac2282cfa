import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, InstrumentError } from '#lib/core';
import { CUTS, damaged, framed, FUZZING, textOf, unless } from '../../../test/support/wire-fuzzing.js';
import {
  decodeNumbers,
  encodeBlock,
  encodeHislip,
  encodeRecord,
  HislipFramer,
  parseDecimal,
  parseProgramMessage,
  parseResource,
  quote,
  RecordFramer,
  ReplyFramer,
  replyOfMessage,
  ScpiError,
  unquote,
} from './index.js';

const holds = (...parts) => fc.assert(fc.property(...parts), FUZZING);
const bytes = fc.uint8Array({ maxLength: 40 }).map((array) => Buffer.from(array));
const word = fc.nat(2 ** 32 - 1);
const format = fc.record({ bits: fc.constantFrom(32, 64), littleEndian: fc.boolean() });

const block = (payload) => Buffer.concat([Buffer.from(`#3${String(payload.length).padStart(3, '0')}`), payload]);
const fieldsOf = (record) => [record.word(), record.bytes(), record.word()];
const PROTOCOLS = [
  {
    name: 'replies',
    Framer: ReplyFramer,
    message: fc.oneof(fc.stringMatching(/^([ -"$-~][ -~]{0,20})?$/), bytes),
    encode: (reply) => Buffer.concat([typeof reply === 'string' ? Buffer.from(reply) : block(reply), Buffer.of(10)]),
    decode: (reply) => reply,
  },
  {
    name: 'HiSLIP messages',
    Framer: HislipFramer,
    message: fc.tuple(fc.nat(255), fc.nat(255), word, bytes),
    encode: (parts) => encodeHislip(...parts),
    decode: ({ type, control, parameter, payload }) => [type, control, parameter, payload],
  },
  {
    name: 'VXI-11 records',
    Framer: RecordFramer,
    message: fc.tuple(word, bytes, word),
    encode: encodeRecord,
    decode: fieldsOf,
  },
];

describe.each(PROTOCOLS)('$name', ({ Framer, message, encode, decode }) => {
  const messages = fc.array(message, { maxLength: 4 });
  const streamOf = (list) => Buffer.concat(list.map((each) => encode(each)));

  it('come back wherever their stream is cut', () => {
    holds(messages, CUTS, (list, cuts) => {
      expect(framed(new Framer(), streamOf(list), cuts).map(decode)).toEqual(list);
    });
  });

  it('give the same, or an instrument error, from a damaged stream', () => {
    holds(damaged(messages.map(streamOf)), CUTS, (stream, cuts) => {
      const read = (at) => unless(InstrumentError, () => framed(new Framer(), stream, at).map(decode));
      expect(read(cuts)).toEqual(read([]));
      unless(InstrumentError, () => replyOfMessage(stream));
    });
  });
});

describe('values', () => {
  it('come back from a block and from a list', () => {
    holds(fc.array(fc.float({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }), format, (values, binary) => {
      expect([...decodeNumbers(replyOfMessage(encodeBlock(values, binary)), binary)]).toEqual(values);
      expect([...decodeNumbers(values.join(), binary)]).toEqual(values.map((value) => value + 0));
    });
  });

  it('are read from any list as from its fields one by one', () => {
    holds(textOf(...'019.,eE+- x', 'Infinity', '0x1'), format, (text, binary) => {
      expect([...decodeNumbers(text, binary)]).toEqual(text.split(',').map(parseDecimal));
    });
  });

  it('are refused at once after a million digits', () => expect(parseDecimal(`${'1'.repeat(1e6)}x`)).toBeNaN());
});

describe('a program message', () => {
  it('gives commands or a SCPI error', () => {
    holds(textOf(...`:;,?*"' \t1`, 'SENS', 'FREQ1', '*IDN?', '#15'), (line) => {
      for (const { header } of unless(ScpiError, () => [...parseProgramMessage(line)]) ?? []) {
        expect(header).toMatch(/^[*a-z][\w:]*\??$/i);
      }
    });
  });

  it('carries any quoted text as one parameter', () => {
    holds(textOf(...`;,"' `, '*RST'), (text) => {
      const [{ parameters }, ...others] = parseProgramMessage(`PAR:SEL ${quote(text)},1`);
      expect([parameters.map(unquote), others]).toEqual([[text, '1'], []]);
    });
  });
});

it('a VISA string gives a resource or an input error', () => {
  const start = fc.constantFrom('TCPIP::', 'TCPIP0::lab::', 'TCPIP::[::1]', 'ASRL', 'ASRLsocket://lab:', '');
  const rest = textOf(...':,01[]', '::', '5025', '99999', 'lab', '::SOCKET', '::INSTR', 'hislip0', 'inst0', 'COM3');
  holds(start, rest, (first, last) => {
    const resource = unless(InputError, () => parseResource(first + last));
    const endpoint = resource?.kind === 'serial' ? resource.bridge : resource;
    if (resource?.kind === 'serial') expect(resource.path).not.toMatch(/^$|^\/dev\/ttyS.*\D/);
    if (endpoint) expect(endpoint.host !== '' && endpoint.port >= 1 && endpoint.port <= 65535).toBe(true);
  });
});
