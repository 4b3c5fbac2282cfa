import { useState, type ReactNode } from 'react';
import { leastMarginOf, type RunPage, type RunSummary } from '#lib/bench';
import { counted, signed } from '#lib/report';
import type { Job } from '#server';
import { call } from '../api.js';
import { useLoaded, useRemembered } from '../hooks.js';
import { Choice, EmulatedTag, Empty, Fault, Field, OutcomeLabel, Table, Warnings } from '../parts/controls.js';
import { useDroppedFiles } from './dropped-files.js';
import { MOST_TRACES, Overlay } from './overlay.js';
import { RunFiles } from './run-files.js';
import { Trend } from './trend.js';

const PAGE = 10;
const ANY = 'any';
const NO_FILTER = { prototype: '', plan: '', verdict: ANY, data: ANY, from: '', to: '' };

export function HistoryView({ jobs }: { jobs: readonly Job[] }): ReactNode {
  const [filter, setFilter] = useRemembered('filter', NO_FILTER);
  const [offset, setOffset] = useState(0);
  const [chosen, setChosen] = useState<readonly RunSummary[]>([]);
  const dropped = useDroppedFiles();
  const { data, verdict, ...typed } = filter;
  const conditions = {
    ...typed,
    verdict: verdict === ANY ? '' : verdict,
    emulated: data === ANY ? '' : String(data === 'emulated'),
  };
  const query = new URLSearchParams(Object.entries(conditions).filter(([, value]) => value !== '')).toString();
  const news = jobs.map(({ run, status }) => `${run} ${status}`).join();
  const {
    value: page,
    error,
    pending,
  } = useLoaded(`${query} ${offset} ${news}`, (signal) =>
    call<RunPage>('GET', `runs?${query}&limit=${PAGE}&offset=${offset}`, undefined, signal),
  );
  const change = (key: keyof typeof NO_FILTER, value: string): void => {
    setFilter({ ...filter, [key]: value });
    setOffset(0);
  };
  const input = (label: string, key: keyof typeof typed, type: string): ReactNode => (
    <Field label={label}>
      <input type={type} value={filter[key]} onChange={({ target }) => change(key, target.value)} />
    </Field>
  );
  const isChosen = ({ id }: RunSummary): boolean => chosen.some((run) => run.id === id);
  const toggle = (run: RunSummary): void =>
    setChosen(isChosen(run) ? chosen.filter(({ id }) => id !== run.id) : [...chosen, run]);

  return (
    <div {...dropped.target}>
      <div className="row" role="search">
        {input('Prototype', 'prototype', 'search')}
        {input('Plan', 'plan', 'search')}
        <Choice
          list
          label="Verdict"
          options={[ANY, 'pass', 'fail', 'unjudged']}
          value={verdict}
          onChange={(value) => change('verdict', value)}
        />
        <Choice
          list
          label="Data"
          options={[ANY, 'measured', 'emulated']}
          value={data}
          onChange={(value) => change('data', value)}
        />
        {input('From (UTC)', 'from', 'date')}
        {input('To', 'to', 'date')}
      </div>
      <Fault message={error} />
      <Warnings warnings={page?.unreadable.map(({ cause }) => cause) ?? []} />
      {!page && pending && <Empty>Loading…</Empty>}
      {page?.total === 0 && (
        <Empty>
          {query ? (
            'No run matches this filter.'
          ) : (
            <>
              No run yet. Start one under <a href="#run">Run</a>.
            </>
          )}
        </Empty>
      )}
      {page && page.total > 0 && (
        <>
          <Table headings={['Overlay', 'Started (UTC)', 'Prototype', 'Plan', 'Verdict', 'Least margin', 'Files']}>
            {page.runs.map((run) => {
              const worst = leastMarginOf(run);
              return (
                <tr key={run.id}>
                  <td>
                    <input
                      type="checkbox"
                      aria-label={`Overlay ${run.id}`}
                      checked={isChosen(run)}
                      disabled={!isChosen(run) && chosen.length >= MOST_TRACES}
                      onChange={() => toggle(run)}
                    />
                  </td>
                  <td>{run.startedAt.slice(0, 19).replace('T', ' ')}</td>
                  <th>
                    {run.prototype ?? '–'}
                    <EmulatedTag emulated={run.emulated} />
                  </th>
                  <td>{run.plan}</td>
                  <td>
                    <OutcomeLabel outcome={run.verdict} />
                    {run.status !== 'complete' && (
                      <small>
                        {run.status === 'running' ? 'unfinished' : run.status}: {run.measuredStates} of{' '}
                        {counted(run.plannedStates, 'state')}
                      </small>
                    )}
                  </td>
                  <td>{worst && `${signed(worst.maximum - worst.level, 2)} dB, ${worst.quantity} in ${worst.band}`}</td>
                  <td>
                    <RunFiles run={run} news={news} />
                  </td>
                </tr>
              );
            })}
          </Table>
          <div className="row">
            <button disabled={offset === 0} onClick={() => setOffset(offset - PAGE)}>
              Newer
            </button>
            <button disabled={offset + PAGE >= page.total} onClick={() => setOffset(offset + PAGE)}>
              Older
            </button>
            <p role="status">
              {offset + 1} to {offset + page.runs.length} of {counted(page.total, 'run')}
            </p>
          </div>
        </>
      )}
      <div className="columns">
        <Overlay runs={chosen} dropped={dropped} />
        <Trend query={query} news={news} />
      </div>
    </div>
  );
}
