import { useState, type ReactNode } from 'react';
import type { BandFigure, RunPage } from '#lib/bench';
import { trendChart } from '#lib/report';
import { call } from '../api.js';
import { useLoaded } from '../hooks.js';
import { Choice, Drawn, Empty, Fault } from '../parts/controls.js';

const MOST_RUNS = 200;

export function Trend({ query, news }: { query: string; news: string }): ReactNode {
  const { value, error, pending } = useLoaded(`${query} ${news}`, (signal) =>
    call<RunPage>('GET', `runs?${query}&limit=${MOST_RUNS}`, undefined, signal),
  );
  const [wanted, setWanted] = useState('');
  // A run that ended early may not have reached its worst state.
  const runs = value?.runs.filter(({ status }) => status === 'complete') ?? [];
  const nameOf = (plan: string, { quantity, band }: BandFigure): string => `${plan}: ${quantity} in ${band}`;
  const names = [...new Set(runs.flatMap(({ plan, figures }) => figures.map((figure) => nameOf(plan, figure))))];
  const name = names.includes(wanted) ? wanted : names[0];
  const points = runs
    .toReversed()
    .flatMap(({ prototype, plan, startedAt, emulated, figures }) =>
      figures
        .filter((figure) => nameOf(plan, figure) === name)
        .map(({ level, maximum }) => ({ label: prototype ?? startedAt.slice(0, 10), level, limit: maximum, emulated })),
    );
  return (
    <section aria-label="Trend">
      <h2>
        Trend{' '}
        <small>
          of the complete runs that pass the filter
          {value && value.total > MOST_RUNS && `, among the newest ${MOST_RUNS}`}
        </small>
      </h2>
      <Fault message={error} />
      {points.length === 0 ? (
        <Empty>{pending ? 'Loading…' : 'No complete run has been judged in a band.'}</Empty>
      ) : (
        <>
          <div className="row">
            <Choice list label="Figure" options={names} value={name} onChange={setWanted} />
          </div>
          <Drawn markup={trendChart(name, points)} />
        </>
      )}
    </section>
  );
}
