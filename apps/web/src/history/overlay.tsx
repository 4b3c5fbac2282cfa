import { useState, type ReactNode } from 'react';
import type { RunSummary } from '#lib/bench';
import { entryName } from '#lib/network';
import { frequencyChart } from '#lib/report';
import type { RunDetail, StoredSweep } from '#server';
import { call } from '../api.js';
import { useLoaded } from '../hooks.js';
import { Choice, Drawn, Empty, Fault, Warnings } from '../parts/controls.js';
import { levelRange, levelSeries, nthStyle, spanOf, type Entry } from '../parts/sweeps.js';
import type { Dropped } from './dropped-files.js';
import { runPath } from './run-files.js';

/** As many as have colours of their own. */
export const MOST_TRACES = 6;

export function Overlay({ runs, dropped }: { runs: readonly RunSummary[]; dropped: Dropped }): ReactNode {
  const [wantedState, setState] = useState('');
  const [wantedEntry, setEntry] = useState('');
  const { value, error, pending } = useLoaded(
    JSON.stringify([runs.map(({ id }) => id), wantedState]),
    async (signal) => {
      const details = await Promise.all(runs.map(({ id }) => call<RunDetail>('GET', runPath(id), undefined, signal)));
      const states = [...new Set(details.flatMap(({ manifest }) => manifest.states.map(({ name }) => name)))];
      const state = states.includes(wantedState) ? wantedState : states[0];
      const having = details.filter(({ manifest }) => manifest.states.some(({ name }) => name === state));
      const traces = await Promise.all(
        having.map(async ({ id, prototype, plan, startedAt }) => ({
          label: `${prototype ?? plan}, ${startedAt.slice(0, 19).replace('T', ' ')}`,
          sweep: await call<StoredSweep>(
            'GET',
            `${runPath(id)}/states/${encodeURIComponent(state)}`,
            undefined,
            signal,
          ),
        })),
      );
      return { states, state, traces, bands: having.at(0)?.manifest.bands ?? [] };
    },
  );

  const traces = [...(value?.traces ?? []), ...dropped.files];
  const ports = Math.max(0, ...traces.map(({ sweep }) => sweep.references.length));
  const entries = Array.from({ length: ports ** 2 }, (_, at): Entry => [at % ports, Math.floor(at / ports)]);
  const entry = entries.find((each) => entryName(...each) === wantedEntry) ?? [0, 0];
  const shown = traces.filter(({ sweep }) => Math.max(...entry) < sweep.references.length);
  const series = shown.map(({ label, sweep }, at) =>
    levelSeries(sweep, entry, `${label}${sweep.emulated ? ' (emulated)' : ''}`, nthStyle(at)),
  );
  const missing = pending ? 0 : runs.length + dropped.files.length - shown.length;
  const name = entryName(...entry);
  return (
    <section aria-label="Overlay">
      <h2>Overlay</h2>
      <div className="row">
        {value?.state && <Choice list label="State" options={value.states} value={value.state} onChange={setState} />}
        {ports > 1 && (
          <Choice
            list
            label="Entry"
            options={entries.map((each) => entryName(...each))}
            value={name}
            onChange={setEntry}
          />
        )}
        <label className="button">
          Add files
          <input
            className="unseen"
            type="file"
            multiple
            onChange={({ target }) => {
              dropped.add(target.files);
              target.value = '';
            }}
          />
        </label>
        {dropped.files.length > 0 && <button onClick={dropped.clear}>Clear the files</button>}
      </div>
      <Fault message={error} />
      <Fault message={dropped.error} />
      <Warnings warnings={traces.flatMap(({ sweep }) => sweep.warnings)} />
      {shown.length === 0 ? (
        <Empty>
          {pending ? 'Loading…' : 'Tick runs above, or drop Touchstone or CSV files anywhere here, to compare them.'}
        </Empty>
      ) : (
        <Drawn
          markup={frequencyChart({
            title: `|${name}| against 50 Ω`,
            valueLabel: `|${name}| (dB)`,
            valueRange: levelRange(series, entry[0] === entry[1] ? -40 : -80),
            span: spanOf(...shown.map(({ sweep }) => sweep)),
            series,
            bands: value?.bands ?? [],
            note: missing > 0 ? `Left out, without this state or entry: ${missing}.` : undefined,
          })}
        />
      )}
    </section>
  );
}
