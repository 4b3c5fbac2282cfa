import { InputError } from '#lib/core';
import { createNetwork, type Network } from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';

// NumPy's array file, version 1.0: exact, a third of the size of Touchstone, and written without formatting a number.
const MAGIC = '\x93NUMPY\x01\x00';
const HEADER_START = MAGIC.length + 2;
const ALIGNMENT = 64;
export const RAW_EXTENSION = '.npy';

/** A row for each point: its frequency, then S by rows as re, im. */
export function formatRawSweep({ ports, frequencies, s }: Network, emulated: boolean): Uint8Array {
  const width = 1 + 2 * ports ** 2;
  const text =
    `{'descr': '<f8', 'fortran_order': False, 'shape': (${frequencies.length}, ${width})}` +
    ` # modalbench-raw 1${emulated ? ' EMULATED' : ''}`;
  const start = ALIGNMENT * Math.ceil((HEADER_START + text.length + 1) / ALIGNMENT);
  const bytes = Buffer.alloc(start + 8 * width * frequencies.length);
  bytes.write(`${MAGIC}  ${text}`.padEnd(start - 1) + '\n', 'latin1');
  bytes.writeUInt16LE(start - HEADER_START, MAGIC.length);
  const values = new DataView(bytes.buffer, bytes.byteOffset + start);
  for (let point = 0, at = 0; point < frequencies.length; point++) {
    const { data } = s[point];
    values.setFloat64(8 * at++, frequencies[point], true);
    for (let entry = 0; entry < data.length; entry++) values.setFloat64(8 * at++, data[entry], true);
  }
  return bytes;
}

/** `reference` is the analyser's, in Ω. */
export function parseRawSweep(content: Uint8Array, file: string, reference: number): Network {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const shape = /'shape': \((\d+), (\d+)\)\} # modalbench-raw 1\b/.exec(bytes.toString('latin1', 0, 256));
  const [points, width] = [Number(shape?.[1]), Number(shape?.[2])];
  const start = shape ? HEADER_START + bytes.readUInt16LE(MAGIC.length) : NaN;
  const ports = Math.sqrt((width - 1) / 2);
  if (!Number.isInteger(ports) || ports * points === 0 || bytes.length !== start + 8 * width * points) {
    throw new InputError('This is not a raw sweep of version 1, or it is cut short.', { file });
  }
  const rows = Array.from({ length: points }, (_, point) =>
    Float64Array.from({ length: width }, (_, at) => bytes.readDoubleLE(start + 8 * (point * width + at))),
  );
  const s = rows.map((row) => new ComplexMatrix(ports, ports, row.subarray(1)));
  return createNetwork(
    rows.map(([frequency]) => frequency),
    s,
    reference,
  );
}
