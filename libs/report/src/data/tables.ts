import { PortFigures, type Comparison, type StateComparison } from '#lib/comparison';
import { entryName, levelsOf, sameFrequency } from '#lib/network';
import { csvOf, type Cell } from '../csv.js';
import { modelSource, otherTitle } from '../wording.js';

/** The text of each CSV file, by its name. Only `charted` states have their curves in it. */
export function reportTables(comparison: Comparison, charted: readonly StateComparison[]): Map<string, string> {
  return new Map([
    ['verdicts.csv', verdictTable(comparison)],
    ['figures.csv', figureTable(comparison)],
    ['curves.csv', curveTable(comparison, charted)],
  ]);
}

function verdictTable({ states }: Comparison): string {
  const rows = states.flatMap(({ name, origin, verdicts }) =>
    verdicts.map(({ band, quantity, maximum, outcome, worst }) => [
      ...[name, band, quantity, maximum, outcome, origin],
      ...(worst
        ? [entryName(worst.row, worst.column), worst.level, worst.frequency, maximum - worst.level]
        : ['', '', '', '']),
    ]),
  );
  return csvOf([
    [
      'state',
      'band',
      'quantity',
      'limit (dB)',
      'outcome',
      'source',
      'entry',
      'worst (dB)',
      'frequency (Hz)',
      'margin (dB)',
    ],
    ...rows,
  ]);
}

/** One figure a row, each with where it came from. */
function figureTable(comparison: Comparison): string {
  const { design, fit, states } = comparison;
  const model = modelSource(comparison);
  const names = (ports: readonly number[]): string => ports.map((port) => design.ports[port].name).join(' ');
  const parameters = (fit?.parameters ?? []).flatMap(({ name, unit, value, sigma }) => [
    ['', '', '', `parameter ${name}${unit && ` (${unit})`}`, value, model],
    ['', '', '', `sigma of ${name}${unit && ` (${unit})`}`, sigma, model],
  ]);
  const rows = states.flatMap(({ name, origin, bands, rmsError, inferred, wheeler = [] }) => [
    [name, '', '', 'rms error', rmsError, otherTitle(comparison).toLowerCase()],
    ...(inferred ? [[name, '', '', 'rms error', inferred.rmsError, model]] : []),
    ...wheeler.flatMap(({ band, port, radiationEfficiency, feedLossEfficiency, totalEfficiency }) => [
      [name, band, names([port]), 'radiation efficiency by Wheeler cap', radiationEfficiency, origin],
      [name, band, names([port]), 'the same if all loss is in the feed', feedLossEfficiency, origin],
      [name, band, names([port]), 'total efficiency by Wheeler cap', totalEfficiency, origin],
    ]),
    ...bands.flatMap((band) => {
      const listed = (ports: readonly number[], source: string, figures: Record<string, Cell>): Cell[][] =>
        Object.entries(figures).map(([figure, value]) => [name, band.name, names(ports), figure, value, source]);
      return [
        ...band.ports.flatMap(({ port, budget, modes = [], ...figures }) => [
          ...listed([port], origin, { 'upper bound on total efficiency': figures.mismatchBound }),
          ...listed([port], model, {
            'total efficiency': figures.totalEfficiency,
            'least total efficiency': figures.leastTotalEfficiency,
            'radiation efficiency': figures.radiationEfficiency,
            'mean effective gain': figures.meanEffectiveGain,
            ...(figures.totalEfficiency !== null && {
              reflected: budget.reflected,
              'to other ports': budget.coupled,
              'heat in the antenna': budget.antenna,
              'heat in dielectrics': budget.dielectrics,
              ...Object.fromEntries(
                budget.components.map((share, at) => [`heat in ${design.components[at].name}`, share]),
              ),
              ...Object.fromEntries(modes.map((mode) => [`radiated by mode ${mode.name}`, mode.efficiency])),
            }),
          }),
        ]),
        ...band.pairs.flatMap((pair) => [
          ...listed(pair.ports, origin, {
            'worst TARC': pair.tarc,
            'ECC from S (lossless antennas only)': pair.losslessEcc,
          }),
          ...listed(pair.ports, model, {
            'least ECC that S allows': pair.eccBounds?.[0],
            'greatest ECC that S allows': pair.eccBounds?.[1],
            'ECC from far fields': pair.ecc,
            'greatest ECC from far fields': pair.greatestEcc,
            'ECC from modal weights': pair.eccFromModes,
            'diversity gain': pair.diversityGain,
            'multiplexing efficiency': pair.multiplexingEfficiency,
          }),
        ]),
      ];
    }),
  ]);
  return csvOf([['state', 'band', 'ports', 'figure', 'value', 'source'], ...parameters, ...rows]);
}

function curveTable(comparison: Comparison, states: readonly StateComparison[]): string {
  const { design, origin } = comparison;
  const model = modelSource(comparison);
  const ports = [...design.ports.keys()];
  const entries = ports.flatMap((row) => ports.map((column) => [row, column] as const));
  const radiating = comparison.againstReference ? [] : ports;
  const pairs = radiating.flatMap((second) => radiating.slice(0, second).map((first) => [first, second]));
  const nameOf = (port: number): string => design.ports[port].name;
  const headings = [
    ...[origin, model].flatMap((source) => entries.map((entry) => `${source} ${entryName(...entry)} (dB)`)),
    ...ports.map((port) => `${origin} upper bound on total efficiency ${nameOf(port)}`),
    ...['total', 'radiation'].flatMap((kind) => radiating.map((port) => `${model} ${kind} efficiency ${nameOf(port)}`)),
    ...pairs.map((pair) => `${model} ECC ${pair.map(nameOf).join(' ')}`),
  ];
  const rows = states.flatMap(({ name, measured, inferred, simulated }) => {
    const { network, totalEfficiency, radiationEfficiency, ecc } = inferred?.prediction ?? simulated;
    const figures = new PortFigures(measured);
    const [ofData, ofModel] = [measured, network].map((each) => entries.map((entry) => levelsOf(each, ...entry)));
    const bounds = ports.map((port) => figures.mismatchBound(port));
    let point = 0;
    return measured.frequencies.flatMap((frequency, at) => {
      while (network.frequencies[point] < frequency && !sameFrequency(network.frequencies[point], frequency)) point++;
      if (!sameFrequency(network.frequencies[point], frequency)) return [];
      const efficiencies = [totalEfficiency, radiationEfficiency].flatMap((series) =>
        radiating.map((port) => series[point][port]),
      );
      const levels = [...ofData.map((series) => series[at]), ...ofModel.map((series) => series[point])];
      return [
        [
          name,
          frequency,
          ...levels,
          ...bounds.map((bound) => bound[at]),
          ...efficiencies,
          ...pairs.map(([first, second]) => ecc[point][first][second]),
        ],
      ];
    });
  });
  return csvOf([['state', 'frequency (Hz)', ...headings], ...rows]);
}
