import type { ReactNode } from 'react';
import type { RunSummary } from '#lib/bench';
import type { RunDetail } from '#server';
import { call, fileUrl } from '../api.js';
import { useAction, useLoaded } from '../hooks.js';
import { Fault } from '../parts/controls.js';

export const runPath = (id: string): string => `runs/${encodeURIComponent(id)}`;

export function RunFiles({ run: { id }, news }: { run: RunSummary; news: string }): ReactNode {
  const { value: detail, error } = useLoaded(news, (signal) => call<RunDetail>('GET', runPath(id), undefined, signal));
  const action = useAction();
  if (detail === undefined) return <Fault message={error} />;
  const {
    report,
    manifest: { states, plan },
  } = detail;
  const resume = (): void =>
    action.act(() => call('POST', `${runPath(id)}/resume`).then(() => (location.hash = 'run')));
  return (
    <div className="files">
      {report ? (
        <a href={fileUrl(report)} target="_blank">
          Report
        </a>
      ) : (
        !plan.tuning && (
          <button disabled={action.busy} onClick={resume}>
            {detail.status === 'complete' ? 'Make the report' : 'Resume'}
          </button>
        )
      )}
      <details>
        <summary>Touchstone</summary>
        <div className="scrolling">
          {states.map(({ name, file }) => (
            <a key={name} href={fileUrl(`measurements/${id}/${file}`)} download>
              {name}
            </a>
          ))}
        </div>
      </details>
      <Fault message={action.error} />
    </div>
  );
}
