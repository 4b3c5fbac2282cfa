import { parseNumber, wordsOf } from '#lib/core';
import { complex, magnitude, subtract, type Complex } from '#lib/numerics';
import type { WaveDefinition } from '../network.js';
import type { DataRecord } from './records.js';
import type { Sections } from './sections.js';
import type { Line, Source } from './source.js';

export const PORT_IMPEDANCE = /^\s*port\s+impedance/i;
export const NOT_RENORMALISED = /not\s+renormali[sz]ed/i;
/** scikit-rf's note on complex references. */
export const WAVE_DEFINITION = /S-parameter uses the (power|pseudo|traveling) definition/i;

/** Relative: the comments and the option line are printed to different digits. */
const SAME_IMPEDANCE = 1e-6;

interface ImpedanceComment {
  readonly lines: Line[];
  readonly numbers: number[];
}

/** The numbers after `! Port Impedance`, with those of the comment lines that continue it. */
export function impedanceComment({ commented }: DataRecord): ImpedanceComment | undefined {
  const start = commented.findIndex(({ comment = '' }) => PORT_IMPEDANCE.test(comment));
  if (start < 0) return undefined;
  const found: ImpedanceComment = { lines: [], numbers: [] };
  for (const line of commented.slice(start)) {
    const text = found.lines.length === 0 ? line.comment?.replace(PORT_IMPEDANCE, '') : line.comment;
    const numbers = wordsOf(text ?? '').map(parseNumber);
    const isNumeric = numbers.every(Number.isFinite);
    if (!isNumeric && found.lines.length > 0) break;
    found.lines.push(line);
    if (!isNumeric) break;
    for (const value of numbers) found.numbers.push(value);
  }
  return found;
}

/** The references by point and port that HFSS's comments give, or undefined where the stated resistances hold. */
export function commentedReferences(
  records: readonly DataRecord[],
  sections: Sections,
  resistances: readonly number[],
  source: Source,
): Complex[][] | undefined {
  const { options, keywords, comments } = sections;
  const isStated = options.resistances.length > 0 || keywords.has('Reference');
  const isRaw = comments.some((comment) => NOT_RENORMALISED.test(comment));
  const found = records.map(impedanceComment);
  const first = found.find((comment) => comment !== undefined);
  if (first === undefined) {
    if (isRaw && !isStated) {
      source.warn(
        options.line,
        'The data is marked "not renormalized" but gives no port impedances. 50 Ω is assumed, and may be wrong: ' +
          'export it renormalised, or with its impedance comments.',
      );
    }
    return undefined;
  }

  const ports = resistances.length;
  const references = found.map((comment, point) => {
    if (comment !== undefined) return impedancesOf(comment, ports, source);
    throw source.error(records[point].firstLine, 'This point lacks the "! Port Impedance" comment that others have.');
  });
  const agrees = (impedance: Complex, port: number): boolean =>
    magnitude(subtract(impedance, complex(resistances[port]))) <= SAME_IMPEDANCE * resistances[port];
  if (isStated && references.every((point) => point.every(agrees))) return undefined;
  if (isStated) {
    const conflict = 'The port impedances in the comments differ from the stated reference.';
    source.warn(
      first.lines[0],
      isRaw
        ? `${conflict} The data is marked "not renormalized", so the comments are used.`
        : `${conflict} The stated one is used; if the data is not renormalised, remove R and its value from the option line.`,
    );
    if (!isRaw) return undefined;
  }
  if (options.parameter !== 'S') {
    throw source.error(
      first.lines[0],
      `Port impedances in comments are read with S-parameters only, not ${options.parameter}.`,
    );
  }
  const isCoupled = ({ numbers }: ImpedanceComment): boolean =>
    numbers.length > 2 * ports && numbers.some((value, at) => value !== 0 && (at >> 1) % (ports + 1) !== 0);
  if (isCoupled(first)) {
    source.warn(
      first.lines[0],
      'The port impedances form a coupled matrix. Only its diagonal is used: better, export renormalised data.',
    );
  }
  return references;
}

function impedancesOf({ lines, numbers }: ImpedanceComment, ports: number, source: Source): Complex[] {
  if (numbers.length !== 2 * ports && numbers.length !== 2 * ports * ports) {
    throw source.error(
      lines[0],
      `"Port Impedance" needs ${2 * ports} numbers, a pair for each port, not ${numbers.length}.`,
    );
  }
  // A terminal export lists the whole matrix.
  const stride = numbers.length === 2 * ports ? 2 : 2 * (ports + 1);
  const impedances = Array.from({ length: ports }, (_, port) =>
    complex(numbers[stride * port], numbers[stride * port + 1]),
  );
  if (impedances.some((impedance) => impedance.re < 0 || magnitude(impedance) === 0)) {
    throw source.error(lines[0], 'A port impedance is zero, or has a negative real part.');
  }
  return impedances;
}

export function commentedWaves(comments: readonly string[]): WaveDefinition {
  const word = WAVE_DEFINITION.exec(comments.join('\n'))?.[1].toLowerCase();
  return word === 'power' || word === 'pseudo' ? word : 'travelling';
}
