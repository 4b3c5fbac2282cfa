import { readInputText, type Place, type Warn } from '#lib/core';
import { SingularMatrixError, type ComplexMatrix } from '#lib/numerics';
import { MIXED_MODE_ENTRY } from '../entry-names.js';
import { createNetwork, fixedResistances, type Network } from '../network.js';
import { toScattering, type ParameterKind } from '../parameters.js';
import { readLayout, type Layout } from './layout.js';
import { readNoise } from './noise.js';
import type { ValueFormat } from './option-line.js';
import { commentedReferences, commentedWaves, impedanceComment } from './port-impedances.js';
import { readRecords, type DataRecord } from './records.js';
import { splitSections } from './sections.js';
import { Source, type Line } from './source.js';
import { checkCounts, checkEnding } from './truncation.js';

/** A network, and how its file wrote it. */
export interface TouchstoneDocument {
  readonly network: Network;
  readonly version: Layout['version'];
  readonly parameter: ParameterKind;
  readonly format: ValueFormat;
  /** The numbers of the lines whose comments the network does not carry: those among the data. */
  readonly skippedComments: readonly number[];
}

export async function readTouchstone(file: string, warn?: Warn, namedAt?: Place): Promise<Network> {
  return parseTouchstone(await readInputText(file, namedAt), file, warn);
}

/** `file` is for messages, and gives a version 1 file its port count. */
export function parseTouchstone(text: string, file: string, warn?: Warn): Network {
  return parseTouchstoneDocument(text, file, warn).network;
}

export function parseTouchstoneDocument(text: string, file: string, warn?: Warn): TouchstoneDocument {
  const source = new Source(text, file, warn);
  const sections = splitSections(source);
  const { options, comments } = sections;
  const layout = readLayout(sections, source);
  const { records, noiseLines } = readRecords(sections, layout, source);
  const noise = readNoise(noiseLines, options, layout, source);
  checkCounts(records.length, noise.length, sections, source);
  checkEnding(noise.length > 0 ? noiseLines : records.map(({ lastLine }) => lastLine), source);
  warnOfMixedMode(records[0].firstLine, source);

  const resistances = Array.from(
    { length: layout.ports },
    (_, port) => layout.resistances.at(port) ?? layout.resistances[0],
  );
  // Version 1 divides impedances by R, which is to state them against 1 Ω.
  const against = layout.version.startsWith('1') ? resistances.map(() => 1) : resistances;
  const references = commentedReferences(records, sections, resistances, source);
  const network: Network = {
    ...createNetwork(
      records.map(({ frequency }) => frequency),
      records.map((record) => scatteringOf(record, options.parameter, against, source)),
      resistances,
    ),
    ...(references && { references, waves: commentedWaves(comments) }),
    ...(noise.length > 0 && { noise }),
    comments,
  };
  if (noise.length > 0 && fixedResistances(network)?.[0] !== resistances[0]) {
    throw source.error(noiseLines[0], 'Noise data cannot be read beside port impedances that are given in comments.');
  }
  if (network.waves !== 'travelling' && references?.some((point) => point.some(({ re }) => re === 0))) {
    throw source.error(options.line, 'Power waves and pseudo-waves need port impedances with a real part.');
  }
  const skippedComments = [...records.flatMap(unreadComments), ...noiseLines]
    .filter(({ comment }) => comment?.trim())
    .map(({ number }) => number);
  const { parameter, format } = options;
  return { network, version: layout.version, parameter, format, skippedComments };
}

function unreadComments(record: DataRecord): Line[] {
  if (record.commented.length === 0) return [];
  const read = new Set(impedanceComment(record)?.lines);
  return record.commented.filter((line) => !read.has(line));
}

function scatteringOf(
  record: DataRecord,
  kind: ParameterKind,
  resistances: readonly number[],
  source: Source,
): ComplexMatrix {
  try {
    return toScattering(kind, record.matrix, resistances);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw source.error(
      record.firstLine,
      `These ${kind}-parameters have no finite S-parameters against the file's reference.`,
    );
  }
}

/** Version 1 has no keyword for it, so only a comment or the name can tell. */
function warnOfMixedMode(firstData: Line, source: Source): void {
  const line = source.lines.find((each) => {
    const text = each.comment ?? (each.number < firstData.number ? each.content : undefined);
    return text !== undefined && MIXED_MODE_ENTRY.test(text);
  });
  if (line === undefined && !/mixed[\s_-]?mode[^/\\]*$/i.test(source.file)) return;
  source.warn(
    line,
    `${line === undefined ? 'The name' : 'This comment'} suggests mixed-mode data. If its rows are differential and ` +
      'common modes, they are not ports, and results from it are wrong: export it single-ended.',
  );
}
