import { Option, type Command } from 'commander';
import { formatQuantity, InputError } from '#lib/core';
import type { SampledPattern } from '#lib/radiation';
import { repeated } from '../arguments.js';
import {
  conjugateOption,
  formatGrid,
  formatPosition,
  frequencyOption,
  parseFrequency,
  parsePosition,
  PATTERN_FORMATS,
  readPatterns,
  summariseGrid,
} from '../pattern-options.js';
import { formatTable, printResult, warn } from '../terminal.js';

interface Flags {
  readonly frequency?: string;
  readonly select?: readonly string[];
  readonly position?: readonly string[];
  readonly commonOrigin?: boolean;
  readonly groundPlane?: boolean;
  readonly conjugate?: boolean;
  readonly json?: boolean;
}

export function registerEcc(program: Command): void {
  program
    .command('ecc')
    .description('the envelope correlation of far-field files, in waves that arrive equally from all directions')
    .argument('<patterns...>', PATTERN_FORMATS)
    .addOption(frequencyOption())
    .option('--select <name>', 'only this port or request of files that name theirs; repeat it for more', repeated)
    .option(
      '--position <x,y,z>',
      "where a pattern's origin lies, with units; once for each pattern, in order",
      repeated,
    )
    .addOption(new Option('--common-origin', 'the phases of all files refer to the same point').conflicts('position'))
    .option('--ground-plane', 'the antennas stand on one, so only θ ≤ 90° is needed and used')
    .addOption(conjugateOption())
    .option('--json', 'print the ECC of every pair, as JSON')
    .addHelpText('after', '\nExample:\n  modalbench ecc left.ffd right.ffd --position "0,0,0" --position "0,42.85mm,0"')
    .action(correlate);
}

async function correlate(files: string[], flags: Flags): Promise<void> {
  const { correlatePatterns, needPositions, patternsAt, patternsNamed } = await import('#lib/radiation');
  const wanted = parseFrequency(flags.frequency);
  const typedPositions = flags.position?.map((typed) => parsePosition(typed));
  let patterns: SampledPattern[] = [];
  for (const file of files) patterns.push(...patternsAt(await readPatterns(file), wanted));
  if (flags.select !== undefined) {
    const named = patternsNamed(patterns, flags.select);
    patterns = patterns.filter((pattern) => pattern.name === undefined || named.includes(pattern));
  }
  if (typedPositions === undefined && !flags.commonOrigin && needPositions(patterns)) {
    throw new InputError(
      'The ECC depends on where the phase of each file refers to. Give --position once for each pattern, ' +
        'or --common-origin if all refer to the same point.',
    );
  }

  const { frequency, positions, grid, ecc } = correlatePatterns(patterns, {
    positions: flags.commonOrigin ? patterns.map(() => [0, 0, 0]) : typedPositions,
    halfSpace: flags.groundPlane,
    conjugate: flags.conjugate,
    warn,
  });
  const entries = patterns.map(({ place, name }, index) => ({
    file: place.file,
    name: name ?? null,
    position: positions[index],
  }));
  printResult(flags.json, { frequency: frequency ?? null, patterns: entries, grid: summariseGrid(grid), ecc }, () => {
    const table = formatTable([
      ['', 'Pattern', 'Origin', ...entries.map((_, index) => `with ${index + 1}`)],
      ...entries.map(({ file, name, position }, index) => [
        String(index + 1),
        name === null ? `${file}` : `${file} (${name})`,
        formatPosition(position),
        ...ecc[index].map((value) => value.toFixed(4)),
      ]),
    ]);
    const at = frequency === undefined ? '' : ` at ${formatQuantity(frequency, 'Hz')}`;
    return `ECC of the files' far fields${at}, from ${formatGrid(grid)}\n\n${table}`;
  });
}
