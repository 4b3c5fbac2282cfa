import type { ReactNode } from 'react';
import type { LiveBench, Topics } from '#server';
import { call } from '../api.js';
import { useAction } from '../hooks.js';
import { Empty, Fault, Warnings } from '../parts/controls.js';
import { PositionControls } from '../parts/positions.js';
import { isOpen, JobCard } from '../run/job-card.js';
import { LiveCharts } from './live-charts.js';

const CORRECTIONS: Record<LiveBench['correction'], string> = {
  host: 'on this computer',
  on: 'the analyser’s own',
  interpolated: 'the analyser’s own, interpolated',
  off: 'none',
  unknown: 'not known',
};

interface Props extends Topics {
  readonly plan: string;
  readonly chooser: ReactNode;
  readonly virtual: boolean;
}

export function BenchView({ plan, chooser, virtual, jobs, live, trace }: Props): ReactNode {
  const { error, busy, act } = useAction();
  const job = jobs.findLast(({ kind }) => kind === 'live' || kind === 'doctor');
  const isStarted = job?.kind === 'live' && isOpen(job);
  const other = jobs.find(
    (each) => each !== job && each.status === 'running' && each.kind !== 'command' && each.kind !== 'live',
  );
  const waiting = other ? `Waiting for the bench, which is running ${other.title}.` : (job?.progress ?? 'Connecting…');
  return (
    <>
      <div className="row">
        {!isStarted && chooser}
        <button
          className={isStarted ? '' : 'primary'}
          disabled={busy}
          onClick={() =>
            act(() => (isStarted ? call('POST', `jobs/${job.id}/cancel`) : call('POST', 'bench/live', { plan })))
          }
        >
          {isStarted ? 'Disconnect' : 'Connect'}
        </button>
        {!isStarted && !virtual && (
          <button disabled={busy} onClick={() => act(() => call('POST', 'bench/checks', { plan }))}>
            Check the bench
          </button>
        )}
        {live && (
          <PositionControls {...live} onChange={(changes) => act(() => call('PATCH', 'bench/positions', changes))} />
        )}
        {live && (
          <a className="button" href="api/bench/sweep" download>
            Save a sweep
          </a>
        )}
      </div>
      <Fault message={error} />
      {job?.kind === 'doctor' ? (
        <JobCard job={job} />
      ) : (
        job && (
          <>
            <Fault message={job.failure} />
            <Warnings warnings={job.warnings} />
          </>
        )
      )}
      {live && trace && job?.progress && (
        <p className="notice" role="status">
          {job.progress}
        </p>
      )}
      {live?.correction === 'off' && (
        <p className="notice">
          <b>This trace is uncalibrated.</b> The analyser’s correction is off, and the bench file names no stored
          calibration.
        </p>
      )}
      {live && trace?.job === live.job ? (
        <LiveCharts live={live} trace={trace} interrupted={job?.progress !== undefined} />
      ) : (
        <Empty>
          {isStarted ? waiting : 'Not connected. Connect to sweep the prototype live, and to set its switches.'}
        </Empty>
      )}
      {live && <Connected live={live} />}
    </>
  );
}

function Connected({
  live: {
    plan,
    instruments: { analyser, boards },
    correction,
  },
}: {
  live: LiveBench;
}): ReactNode {
  const { manufacturer, model, serialNumber } = analyser.identity;
  const rows = [
    ['Plan', plan],
    ['Analyser', `${manufacturer} ${model} (${serialNumber}) at ${analyser.resource}`],
    ['Correction', CORRECTIONS[correction]],
    ...boards.map(({ name, identity, address }) => [`Board ${name}`, `${identity} at ${address}`]),
  ];
  return (
    <>
      <h2>Connected</h2>
      <dl>{rows.flatMap(([term, text]) => [<dt key={term}>{term}</dt>, <dd key={`${term}:`}>{text}</dd>])}</dl>
    </>
  );
}
