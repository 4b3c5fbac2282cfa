import type { Command } from 'commander';
import { formatQuantity, readInputText } from '#lib/core';
import type { Network, NetworkDocument } from '#lib/network';
import type { Complex } from '#lib/numerics';
import { formatTable, printResult, warn } from '../terminal.js';

/** With more ports, the table lists reflections only. */
const MOST_PORTS_IN_FULL = 4;

export function registerInspect(program: Command): void {
  program
    .command('inspect')
    .description('show what a file of S-parameters holds')
    .argument('<file>', "a Touchstone file, or an analyser's CSV export")
    .option('--json', 'print all its data as JSON')
    .addHelpText('after', '\nExample:\n  modalbench inspect antenna.s2p')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { parseNetworkDocument } = await import('#lib/network');
      const document = parseNetworkDocument(await readInputText(file), file, warn);
      const summary = json ? '' : await summarise(file, document);
      printResult(json, json ? await toJson(document) : {}, () => summary);
    });
}

async function toJson({ network, version, parameter }: NetworkDocument): Promise<object> {
  const { referencesVary } = await import('#lib/network');
  const pair = ({ re, im }: Complex): number[] => [re, im];
  const varies = referencesVary(network);
  return {
    version,
    parameter,
    ports: network.ports,
    frequencies: network.frequencies,
    s: network.s.map((matrix) => matrix.toPairs()),
    z0: network.references[0].map(pair),
    z0VariesWithFrequency: varies,
    z0ByPoint: varies ? network.references.map((point) => point.map(pair)) : undefined,
    waves: network.waves,
    noise: network.noise?.map((point) => ({ ...point, optimumReflection: pair(point.optimumReflection) })),
    comments: network.comments,
  };
}

async function summarise(file: string, { network, version, parameter, format }: NetworkDocument): Promise<string> {
  const { describeReferences } = await import('#lib/network');
  const facts = [
    ['File', file],
    ['Format', `${version === 'csv' ? 'CSV' : `Touchstone ${version}`}, ${parameter}-parameters as ${format}`],
    ['Ports', String(network.ports)],
    ['Frequencies', describeGrid(network.frequencies)],
    [
      'Reference',
      describeReferences(network) + (version === 'csv' ? ' (CSV is taken as 50 Ω unless it states Z0)' : ''),
    ],
    ...(network.noise ? [['Noise data', describeGrid(network.noise.map(({ frequency }) => frequency))]] : []),
  ];
  return `${formatTable(facts)}\n\n${formatTable([['', 'Lowest', 'at', 'Highest', 'at'], ...(await extremes(network))])}`;
}

function describeGrid(frequencies: readonly number[]): string {
  const [first, last] = [frequencies[0], frequencies[frequencies.length - 1]].map((end) =>
    formatQuantity(end, 'Hz', 7),
  );
  return frequencies.length === 1 ? `${first}, 1 point` : `${first} to ${last}, ${frequencies.length} points`;
}

async function extremes(network: Network): Promise<string[][]> {
  const { entryName, levelsOf } = await import('#lib/network');
  const rows: string[][] = [];
  for (let row = 0; row < network.ports; row++) {
    for (let column = 0; column < network.ports; column++) {
      if (row !== column && network.ports > MOST_PORTS_IN_FULL) continue;
      const levels = levelsOf(network, row, column);
      const cells = (level: number): string[] =>
        level === -Infinity
          ? ['zero', '']
          : [`${level.toFixed(2)} dB`, formatQuantity(network.frequencies[levels.indexOf(level)], 'Hz')];
      const [lowest, highest] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
      rows.push([`|${entryName(row, column)}|`, ...cells(lowest), ...cells(highest)]);
    }
  }
  return rows;
}
