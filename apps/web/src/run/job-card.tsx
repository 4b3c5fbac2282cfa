import type { ReactNode } from 'react';
import type { Job } from '#server';
import { call, fileUrl } from '../api.js';
import { useAction } from '../hooks.js';
import { EmulatedTag, Fault, OutcomeLabel, Warnings } from '../parts/controls.js';

const KINDS: Record<Job['kind'], string> = {
  run: 'Run',
  tune: 'Tuning',
  calibration: 'Calibration',
  doctor: 'Check',
  live: 'Live trace',
  command: 'Command',
};

export function isOpen({ status }: Job): boolean {
  return status === 'queued' || status === 'running';
}

export function JobCard({ job }: { job: Job }): ReactNode {
  const { id, kind, title, status, verdict, progress, report, resumable, files = [], checks = [], findings = [] } = job;
  const { error, busy, act } = useAction();
  return (
    <article className="job" aria-label={`${KINDS[kind]} ${title}`}>
      <div className="row">
        <span>
          <b>{KINDS[kind]}</b> {title}: <b>{status}</b>{' '}
          {status === 'done' && verdict && <OutcomeLabel outcome={verdict} />}
          <EmulatedTag emulated={job.emulated} />
        </span>
        {report && (
          <a className="button primary" href={fileUrl(report)} target="_blank">
            Open the report
          </a>
        )}
        {resumable && (
          <button disabled={busy} onClick={() => act(() => call('POST', `jobs/${id}/resume`))}>
            Resume
          </button>
        )}
        <button
          key={String(isOpen(job))}
          disabled={busy}
          onClick={() => act(() => (isOpen(job) ? call('POST', `jobs/${id}/cancel`) : call('DELETE', `jobs/${id}`)))}
        >
          {isOpen(job) ? 'Cancel' : 'Dismiss'}
        </button>
      </div>
      {progress && <p role="status">{progress}</p>}
      <Fault message={error} />
      <Fault message={job.failure} />
      {checks.map(({ instrument, address, identity, fault, notes }) => (
        <p key={instrument}>
          <OutcomeLabel outcome={fault ? 'fail' : 'pass'} /> {instrument} at {address}:{' '}
          {[identity, fault, ...notes].filter(Boolean).join(' · ')}
        </p>
      ))}
      {job.reminder && (
        <p>
          <b>{job.reminder}</b>
        </p>
      )}
      <ul className="findings">
        {findings.map(({ severity, text }, at) => (
          <li key={at} className={severity}>
            <b>{severity}</b>
            {text}
          </li>
        ))}
      </ul>
      <Warnings warnings={job.warnings} />
      {files.map((file) => (
        <p key={file}>
          <a href={fileUrl(file)} target="_blank">
            {file}
          </a>
        </p>
      ))}
    </article>
  );
}
