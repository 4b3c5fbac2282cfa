import { memo, type ReactNode } from 'react';
import { signed } from '#lib/report';
import type { RunGrid, Topics } from '#server';
import { call } from '../api.js';
import { useAction, useRemembered } from '../hooks.js';
import { Choice, EmulatedTag, Empty, Fault, Field, OutcomeLabel, Table } from '../parts/controls.js';
import { isOpen, JobCard } from './job-card.js';

const METHODS = ['as the bench file says', 'sol', 'solt', 'unknown-thru', 'trl', 'one-path'];
/** A longer grid shows the rows around the newest, and counts the rest. */
const MOST_ROWS = 200;

export function RunView({ plan, chooser, jobs, grid }: Topics & { plan: string; chooser: ReactNode }): ReactNode {
  const { error, busy, act } = useAction();
  const [serial, setSerial] = useRemembered('prototype', '');
  const [method, setMethod] = useRemembered('method', METHODS[0]);
  const [kit, setKit] = useRemembered('kit', '');
  const order = { plan, prototype: serial.trim() || undefined };
  const shown = jobs.filter(({ kind }) => kind !== 'live' && kind !== 'doctor');
  const calibration = { plan, method: method === METHODS[0] ? undefined : method, kit: kit.trim() || undefined };
  return (
    <>
      <form className="row" action={() => act(() => call('POST', 'runs', order))}>
        {chooser}
        <Field label="Prototype serial">
          <input value={serial} maxLength={100} onChange={({ target }) => setSerial(target.value)} />
        </Field>
        <button className="primary" disabled={busy}>
          {shown.some((job) => isOpen(job) && job.kind !== 'command') ? 'Queue a run' : 'Start the run'}
        </button>
        <button type="button" disabled={busy} onClick={() => act(() => call('POST', 'tunings', order))}>
          Find the best states
        </button>
      </form>
      <details>
        <summary>Calibrate for this plan</summary>
        <div className="row">
          <Choice list label="Method" options={METHODS} value={method} onChange={setMethod} />
          <Field label="Kit: a file in the workspace, or a name">
            <input value={kit} placeholder="as the bench file says" onChange={({ target }) => setKit(target.value)} />
          </Field>
          <button disabled={busy} onClick={() => act(() => call('POST', 'bench/calibrations', calibration))}>
            Start the calibration
          </button>
        </div>
      </details>
      <Fault message={error} />
      {shown.length === 0 ? (
        <Empty>
          Nothing is running. Earlier runs are under <a href="#history">History</a>.
        </Empty>
      ) : (
        <div className="columns">
          <section>
            <h2>Jobs</h2>
            {[...shown.filter(isOpen), ...shown.filter((job) => !isOpen(job)).reverse()].map((job) => (
              <JobCard key={job.id} job={job} />
            ))}
          </section>
          {grid && shown.map(({ id, title }) => id === grid.job && <Grid key={id} grid={grid} title={title} />)}
        </div>
      )}
    </>
  );
}

const Grid = memo(({ grid: { bands, states, emulated }, title }: { grid: RunGrid; title: string }): ReactNode => {
  const measured = states.filter(({ cells }) => cells).length;
  const failed = states.filter(({ cells }) => cells?.some((cell) => cell?.[0] === 'fail')).length;
  const first = Math.max(0, Math.min(measured - 10, states.length - MOST_ROWS));
  return (
    <section aria-label="States by band">
      <h2>
        {title}
        <EmulatedTag emulated={emulated} />
      </h2>
      <p>
        {measured} of {states.length} states measured{failed > 0 && `, ${failed} failed`}. Each cell has the least
        margin in its band.
        {states.length > MOST_ROWS && ` ${MOST_ROWS} of the states are shown.`}
      </p>
      <div className="scrolling" tabIndex={0}>
        <Table headings={['State', ...(bands.length > 0 ? bands : ['No limits'])]}>
          {states.slice(first, first + MOST_ROWS).map(({ name, cells }) => (
            <tr key={name}>
              <th>{name}</th>
              {!cells?.length && (
                <td className="aside" colSpan={bands.length || 1}>
                  {cells ? 'stored' : 'not measured yet'}
                </td>
              )}
              {cells?.map((cell, at) => (
                <td key={at} className={cell?.[0]}>
                  {cell ? (
                    <>
                      <OutcomeLabel outcome={cell[0]} /> {cell[1] !== null && <small>{signed(cell[1], 2)} dB</small>}
                    </>
                  ) : (
                    '–'
                  )}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      </div>
    </section>
  );
});
