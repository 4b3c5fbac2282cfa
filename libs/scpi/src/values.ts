import type { Reply } from './reply-framer.js';

export interface BinaryFormat {
  readonly bits: 32 | 64;
  readonly littleEndian: boolean;
}

/** SCPI's markers are 9.91E37 (not a number) and ±9.9E37 (infinity). As float32 they are not exact. */
const LEAST_MARKER = 9e37;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for text that is no decimal number. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text.trim()) ? Number(text) : NaN;
}

export function isValidReading(value: number): boolean {
  return Math.abs(value) < LEAST_MARKER;
}

function decodeList(text: string): Float64Array {
  const fields = text.split(',');
  // Among these characters Number is as strict as parseDecimal but for a blank, and several times faster.
  const plain = !/[^\d.,eE+-]/.test(text);
  const values = new Float64Array(fields.length);
  fields.forEach((field, at) => (values[at] = plain && field !== '' ? Number(field) : parseDecimal(field)));
  return values;
}

/** The numbers of an ASCII list or of a block. A block's incomplete last number reads as NaN. */
export function decodeNumbers(reply: Reply, { bits, littleEndian }: BinaryFormat): Float64Array {
  if (typeof reply === 'string') return decodeList(reply);
  const width = bits / 8;
  const view = new DataView(reply.buffer, reply.byteOffset, reply.length);
  const values = new Float64Array(Math.ceil(reply.length / width)).fill(NaN);
  for (let index = 0, at = 0; at + width <= reply.length; index++, at += width) {
    values[index] = bits === 64 ? view.getFloat64(at, littleEndian) : view.getFloat32(at, littleEndian);
  }
  return values;
}

/** A definite-length block, without the terminator. Its byte count is padded to `digits`. */
export function encodeBlock(
  values: ArrayLike<number>,
  { bits, littleEndian }: BinaryFormat,
  digits: number = 0,
): Buffer {
  const view = new DataView(new ArrayBuffer((values.length * bits) / 8));
  for (let index = 0; index < values.length; index++) {
    if (bits === 64) view.setFloat64(8 * index, values[index], littleEndian);
    else view.setFloat32(4 * index, values[index], littleEndian);
  }
  const count = String(view.byteLength).padStart(digits, '0');
  return Buffer.concat([Buffer.from(`#${count.length}${count}`), Buffer.from(view.buffer)]);
}

/** The content of a string in either kind of quotes; other text is returned trimmed. */
export function unquote(text: string): string {
  const match = /^(["'])(.*)\1$/s.exec(text.trim());
  return match === null ? text.trim() : match[2].replaceAll(match[1] + match[1], match[1]);
}

export function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
