import {
  circuitLines,
  formatValue,
  type Figures,
  type Match,
  type Matches,
  type MatchSettings,
  type MatchProblem,
  type Site,
} from '#lib/comparison';
import { formatQuantity, InputError } from '#lib/core';
import { formatTable } from './terminal.js';

const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const decibels = (level: number | null): string => (level === null ? '' : `${level.toFixed(1)} dB`);

export function matchesDocument({ subject, names }: MatchProblem, matches: Matches, settings: MatchSettings): object {
  const { source, figure, sites } = subject;
  const { stock, objective, partTolerance, robust } = settings;
  const entry = ({ ladder, ...match }: Match): object => ({
    ...match,
    parts: match.parts.map((part, at) => ({ placement: ladder[at], ...part })),
    circuit: circuitLines({ ladder, parts: match.parts }, sites, names),
  });
  return {
    ...{ source, figure, objective, series: stock.series, partTolerance, robust, sites },
    ...matches,
    networks: matches.networks.map(entry),
    alternative: matches.alternative ? entry(matches.alternative) : null,
  };
}

export function describeMatches(
  problem: MatchProblem,
  matches: Matches,
  settings: MatchSettings,
  pick: number,
): string {
  const { networks, without } = matches;
  const picked = networks.at(pick - 1);
  if (!picked) throw new InputError(`There is no network ${pick} to pick: ${networks.length} are listed.`);
  const { figure, sites } = problem.subject;
  const efficiency = figure === 'totalEfficiency' ? 'Efficiency' : 'Bound';
  const tolerance = `±${Number((100 * settings.partTolerance).toPrecision(3))} %`;
  const cells = (figures: Figures): string[] => [percent(figures.efficiency), decibels(figures.reflection)];
  const list = formatTable([
    [
      '',
      'Type',
      'Parts, from the source to the antenna',
      efficiency,
      '|Sii|',
      `${efficiency} at ${tolerance}`,
      `|Sii| at ${tolerance}`,
    ],
    ['', 'none', '', ...cells(without), '', ''],
    ...networks.map((match, at) => [
      `${at + 1}`,
      match.topology,
      partsText(match),
      ...cells(match),
      ...cells(match.withTolerance),
    ]),
  ]);
  const bands = formatTable([
    [
      'Band',
      'State',
      'Ports',
      `Lowest ${efficiency.toLowerCase()}`,
      'Mean',
      '|Sii|',
      picked.bands[0].coupling === null ? '' : '|Sij|',
      picked.margin === null ? '' : 'Margin',
    ],
    ...picked.bands.map((band) => [
      ...[band.band, band.state, band.ports.join(', '), percent(band.worstEfficiency), percent(band.meanEfficiency)],
      ...[band.reflection, band.coupling, band.margin].map(decibels),
    ]),
  ]);
  const lines = [...sites.flatMap(instructions), ...circuitLines(picked, sites, problem.names)];
  return [
    heading(problem, matches, settings).join('\n'),
    list,
    remarks(matches, settings.robust ? ` at ${tolerance}` : '').join('\n'),
    `Network ${pick}, by band:\n${bands}`,
    `For the design's circuit:\n${lines.map((line) => `  ${line}`).join('\n')}`,
  ]
    .filter((paragraph) => paragraph !== '')
    .join('\n\n');
}

function partsText({ ladder, parts }: Match): string {
  return parts.map((part, at) => `${ladder[at]} ${formatValue(part)}`).join(', ');
}

function heading({ subject }: MatchProblem, { exhaustive }: Matches, { stock, objective }: MatchSettings): string[] {
  const { source, figure, sites } = subject;
  const where = `${sites.length > 1 ? 'The same network at each of' : 'A network at'} ${sites.map(({ name }) => name).join(', ')}`;
  const [inductor, capacitor] = [stock.inductor, stock.capacitor].map(({ q }) => (q < Infinity ? `Q ${q}` : 'no loss'));
  const qAt = stock.qAt === undefined ? '' : ` at ${formatQuantity(stock.qAt, 'Hz')}`;
  const taken =
    objective === 'worst' ? 'at the worst point of any band and port' : 'as the mean over the worst band and port';
  return [
    `${where}, from ${source} data.`,
    `${stock.series} inductors with ${inductor} and capacitors with ${capacitor}${qAt}; ` +
      (exhaustive ? 'every combination was tried.' : 'too many to try all, so a better one may exist.'),
    figure === 'totalEfficiency'
      ? `Efficiency is total efficiency, ${taken}.`
      : `Bound is an upper bound on total efficiency, ${taken}.\n` +
        "It counts the network's loss, but takes all that the antenna accepts as radiated.",
  ];
}

function remarks({ networks: [best], without, limitsMet, alternative }: Matches, robustly: string): string[] {
  const remarks = robustly ? [`They are ranked by their figures${robustly}.`] : [];
  if (without.efficiency >= best.efficiency && (without.margin === null || without.margin >= 0 || !limitsMet))
    remarks.push('No listed network is more efficient than none at all.');
  if (!alternative) return remarks;
  const other = `${partsText(alternative)}: ${percent(alternative.efficiency)}, |Sii| ${decibels(alternative.reflection)}`;
  if (!limitsMet)
    remarks.push(
      `No network was found that meets the limits${robustly}, so these are listed by efficiency alone.`,
      `The nearest misses them by ${decibels(-((robustly ? alternative.withTolerance : alternative).margin ?? 0))}. It is ${other}.`,
    );
  else if (alternative.efficiency > best.efficiency)
    remarks.push(`Only networks that meet the limits${robustly} are listed. The most efficient of all is ${other}.`);
  else remarks.push(`Only networks that meet the limits${robustly} are listed. That costs no efficiency.`);
  return remarks;
}

function instructions({ replaces, moves }: Site): string[] {
  if (!moves) return replaces.length > 0 ? [`# Remove ${replaces.join(', ')}.`] : [];
  const users = [...moves.components, ...moves.ports.map((port) => `port ${port}`)];
  return [`# In ${users.join(', ')}, change the node ${moves.from} to ${moves.to}.`];
}
