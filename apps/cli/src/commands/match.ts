import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Objective, Stock, Topology } from '#lib/comparison';
import type { Unit } from '#lib/core';
import { quantity, repeated, wholeNumber } from '../arguments.js';
import { EXIT_STATUS } from '../exit-status.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { printResult, warn } from '../terminal.js';

type Range = readonly [number, number];

interface Flags extends SolverFlags {
  readonly band?: string[];
  readonly plan?: string;
  readonly at?: string[];
  readonly ports?: string[];
  readonly states?: string[];
  readonly reflection?: number;
  readonly coupling?: number;
  readonly objective?: Objective;
  readonly topology?: Topology[];
  readonly count?: number;
  readonly pick?: number;
  readonly series?: Stock['series'];
  readonly inductors?: Range;
  readonly capacitors?: Range;
  readonly inductorQ?: number;
  readonly capacitorQ?: number;
  readonly qAt?: number;
  readonly inductorResonance?: number;
  readonly capacitorResonance?: number;
  readonly partTolerance?: number;
  readonly robust?: boolean;
  readonly json?: boolean;
}

const TOPOLOGY_NAMES: Partial<Record<string, Topology>> = { single: 'single', l: 'L', pi: 'Pi', π: 'Pi', t: 'T' };

const EXAMPLES = `
Examples:
  modalbench match low.s1p high.s1p --band "LTE 20" --band 1710MHz:1880MHz
  modalbench match examples/monopoles/design.yaml --plan examples/monopoles/plan.yaml --at "feed1,feed2"`;

function names(typed: string, earlier: string[] = []): string[] {
  return [...earlier, ...typed.split(',').map((name) => name.trim())];
}

function topologies(typed: string, earlier: Topology[] = []): Topology[] {
  const named = names(typed).map((name) => {
    const topology = TOPOLOGY_NAMES[name.toLowerCase()];
    if (typeof topology !== 'string') throw new InvalidArgumentError('Choose from single, L, Pi and T.');
    return topology;
  });
  return [...new Set([...earlier, ...named])];
}

function within(unit: Unit, least: number, most: number, hint: string): (typed: string) => number {
  return (typed) => {
    const value = quantity(unit)(typed);
    if (!(value >= least && value <= most)) throw new InvalidArgumentError(`Give ${hint}.`);
    return value;
  };
}

function orIdeal(parse: (typed: string) => number): (typed: string) => number {
  return (typed) => (typed === 'ideal' ? Infinity : parse(typed));
}

function range(unit: Unit, example: string): (typed: string) => Range {
  const hint = `the least and the greatest value, as in ${example}`;
  return (typed) => {
    const ends = typed.split(':').map(within(unit, 1e-15, 1e-3, hint));
    if (ends.length !== 2 || ends[0] > ends[1]) throw new InvalidArgumentError(`Give ${hint}.`);
    return [ends[0], ends[1]];
  };
}

const level = within('dB', -200, -1e-9, 'a negative level, such as -6dB');
const frequency = within('Hz', 1e4, Infinity, 'a frequency with its prefix, such as 6GHz');
const quality = orIdeal(within('', 1, Infinity, 'a Q of 1 or more, or "ideal"'));
const percent = (typed: string): number => within('', 0, 50, 'from 0 to 50 per cent')(typed.replace(/%$/, '')) / 100;

export function registerMatch(program: Command): void {
  const command = program
    .command('match')
    .description('choose L, Pi and T networks of stock parts for the best total efficiency')
    .argument('<antenna...>', 'a design, a run folder, or Touchstone or CSV files named after their states')
    .option('--band <band>', '"LTE 20", 791MHz:862MHz or 868MHz; repeat it for more', repeated)
    .option('--plan <file>', 'take the bands, their states and their limits from this plan')
    .option('--at <places>', 'ports, gaps, nodes or parts to replace; each gets the same network', names)
    .option('--ports <names>', 'judge only these ports', names)
    .option('--states <names>', 'use only these states', names)
    .option('--reflection <level>', 'list only networks that keep |Sii| under this, such as -6dB', level)
    .option('--coupling <level>', 'the same for |Sij|', level)
    .addOption(
      new Option('--objective <kind>', "a band's lowest efficiency (default), or its mean").choices(['worst', 'mean']),
    )
    .option('--topology <names>', 'among single, L, Pi and T (default: all)', topologies)
    .option('--count <number>', 'networks for each topology (default: 3)', wholeNumber(1, 100))
    .option('--pick <rank>', 'give the bands and the lines of this network (default: 1)', wholeNumber(1, 400))
    .option('--json', 'print the result as JSON')
    .optionsGroup('Parts:')
    .addOption(new Option('--series <name>', 'of values (default: E12)').choices(['E6', 'E12', 'E24']))
    .option('--inductors <range>', '(default: 1nH:100nH)', range('H', '1nH:100nH'))
    .option('--capacitors <range>', '(default: 0.2pF:100pF)', range('F', '0.2pF:100pF'))
    .option('--inductor-q <q>', 'or "ideal" (default: 50)', quality)
    .option('--capacitor-q <q>', 'or "ideal" (default: 200)', quality)
    .option('--q-at <frequency>', 'where both hold (default: 1GHz)', frequency)
    .option('--inductor-resonance <frequency>', 'of a 10 nH part, or "ideal" (default: 6GHz)', orIdeal(frequency))
    .option('--capacitor-resonance <frequency>', 'of a 1 pF part, or "ideal" (default: 9GHz)', orIdeal(frequency))
    .option('--part-tolerance <percent>', '(default: 5)', percent)
    .option('--robust', 'choose by the worst figures within that tolerance');
  addSolverOptions(command).addHelpText('after', withShippedExamples(EXAMPLES)).action(match);
}

function stockFrom(flags: Flags, { series, qAt, inductor, capacitor }: Stock): Stock {
  return {
    series: flags.series ?? series,
    qAt: flags.qAt ?? qAt,
    inductor: {
      range: flags.inductors ?? inductor.range,
      q: flags.inductorQ ?? inductor.q,
      selfResonance: flags.inductorResonance ?? inductor.selfResonance,
    },
    capacitor: {
      range: flags.capacitors ?? capacitor.range,
      q: flags.capacitorQ ?? capacitor.q,
      selfResonance: flags.capacitorResonance ?? capacitor.selfResonance,
    },
  };
}

async function match(paths: string[], flags: Flags): Promise<void> {
  const { findMatches, loadMatchProblem, MATCH_DEFAULTS } = await import('#lib/comparison');
  const { describeMatches, matchesDocument } = await import('../match-text.js');
  const problem = await loadMatchProblem({ ...flags, paths, bands: flags.band }, { ...solveOptionsFrom(flags), warn });
  const settings = {
    ...MATCH_DEFAULTS,
    stock: stockFrom(flags, MATCH_DEFAULTS.stock),
    topologies: flags.topology ?? MATCH_DEFAULTS.topologies,
    objective: flags.objective ?? MATCH_DEFAULTS.objective,
    count: flags.count ?? MATCH_DEFAULTS.count,
    partTolerance: flags.partTolerance ?? MATCH_DEFAULTS.partTolerance,
    robust: flags.robust ?? MATCH_DEFAULTS.robust,
  };
  const matches = findMatches(problem.subject, problem.demands, settings);
  if (matches.limitsMet === false) {
    if (flags.json) warn('No network was found that meets the limits, so they are listed by efficiency alone.');
    process.exitCode = EXIT_STATUS.limitFailed;
  }
  printResult(flags.json, matchesDocument(problem, matches, settings), () =>
    describeMatches(problem, matches, settings, flags.pick ?? 1),
  );
}
