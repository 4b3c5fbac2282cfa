import { Fragment, type ReactNode } from 'react';
import { entryName } from '#lib/network';
import { frequencyChart, smithChart, type LimitLine, type Markup, type TraceStyle } from '#lib/report';
import type { LiveBench, LiveTrace, Sweep } from '#server';
import { useRemembered } from '../hooks.js';
import { Drawn } from '../parts/controls.js';
import { samePositions } from '../parts/positions.js';
import { levelSeries, pairsOf, spanOf, type Entry } from '../parts/sweeps.js';
import { MarkerTable, nearestPoint } from './marker-table.js';
import { VerdictTable } from './verdict-table.js';

/** dB. Fixed, so that the scale stands still while the trace moves. */
const RANGES = { reflection: [-30, 0], coupling: [-60, 0] } as const;

export function LiveCharts({
  live,
  trace,
  interrupted,
}: {
  live: LiveBench;
  trace: LiveTrace;
  interrupted: boolean;
}): ReactNode {
  const { measured, simulated, verdicts } = trace;
  const span = spanOf(measured);
  const origin = live.emulated ? 'Emulated' : 'Measured';
  const centres = live.bands.slice(0, 3).map(({ ranges: [{ start, stop }] }) => (start + stop) / 2);
  const [wanted, setMarkers] = useRemembered(`markers ${live.plan}`, centres);
  const points = wanted.map((frequency) => nearestPoint(measured, frequency));
  const markers = points.map((point) => measured.frequencies[point]);

  const limitsOn = ([row, column]: Entry): LimitLine[] =>
    verdicts
      .filter(
        ({ quantity, ports }) =>
          (quantity === 'reflection') === (row === column) && ports.includes(row) && ports.includes(column),
      )
      .flatMap(
        ({ band, maximum }) =>
          live.bands.find(({ name }) => name === band)?.ranges.map((range) => ({ ...range, level: maximum })) ?? [],
      );
  const levelChart = (title: string, entry: Entry): Markup =>
    frequencyChart({
      title,
      span,
      markers,
      valueLabel: `|${entryName(...entry)}| (dB)`,
      valueRange: RANGES[entry[0] === entry[1] ? 'reflection' : 'coupling'],
      series: [
        levelSeries(measured, entry, origin, 'measured'),
        ...(simulated ? [levelSeries(simulated, entry, 'Simulated', 'simulated')] : []),
      ],
      bands: live.bands,
      limits: limitsOn(entry),
    });
  const smith = (port: number): Markup => {
    const locus = (
      { frequencies, s }: Sweep,
      label: string,
      style: TraceStyle,
    ): Parameters<typeof smithChart>[0]['measured'] => ({
      label,
      style,
      frequencies,
      reflections: s.map((matrix) => ({ re: matrix[port][port][0], im: matrix[port][port][1] })),
    });
    const own = locus(measured, origin, 'measured');
    return smithChart({
      title: `${live.ports[port]}: ${entryName(port, port)} against ${measured.references[port]} Ω`,
      measured: own,
      simulated: simulated && locus(simulated, 'Simulated', 'simulated'),
      bands: live.bands,
      limits: [...new Set(limitsOn([port, port]).map(({ level }) => level))],
      markers: points.map((point) => own.reflections[point]),
    });
  };
  const pairs = pairsOf(live.ports.length);
  const coupling = (pair: Entry): ReactNode => (
    <Drawn key={pair.join()} markup={levelChart(`${live.ports[pair[1]]} to ${live.ports[pair[0]]}: coupling`, pair)} />
  );
  // The third column has the couplings, and then the verdicts.
  const beside = [...pairs.map(coupling), <VerdictTable key="verdicts" verdicts={verdicts} />];
  const setting = Object.entries(trace.positions)
    .map((entry) => entry.join(' = '))
    .join(', ');

  return (
    <section
      aria-label="Live trace"
      className={interrupted || !samePositions(live.positions, trace.positions) ? 'stale' : ''}
    >
      <h2>
        {trace.state ? `State ${trace.state}` : 'Positions outside the plan'}{' '}
        <small>
          {setting}
          {setting && ' · '}swept at {new Date(trace.measuredAt).toLocaleTimeString()}
        </small>
      </h2>
      <div className="ports">
        {live.ports.map((name, port) => (
          <Fragment key={name}>
            <Drawn className="reflection" markup={levelChart(`${name}: reflection`, [port, port])} />
            <Drawn markup={smith(port)} />
            {beside[port]}
          </Fragment>
        ))}
        {beside.slice(live.ports.length)}
      </div>
      <MarkerTable sweep={measured} ports={live.ports} points={points} origin={origin} onChange={setMarkers} />
    </section>
  );
}
