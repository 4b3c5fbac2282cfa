import type { ReactNode } from 'react';
import type { Job } from '#server';
import { call } from '../api.js';
import { useAction } from '../hooks.js';
import { Fault } from '../parts/controls.js';

/** The bar takes the focus and not its button, so that a key meant for something else confirms no step. */
export function Prompt({ job: { id, prompt } }: { job: Job }): ReactNode {
  const { error, busy, act } = useAction();
  return (
    <div
      className="prompt"
      role="alertdialog"
      aria-label="Step for the operator"
      aria-describedby="step"
      tabIndex={-1}
      ref={focus}
    >
      <p id="step">{prompt?.text}</p>
      <Fault message={error} />
      <button
        className="primary"
        disabled={busy}
        onClick={() => act(() => call('POST', `jobs/${id}/answer`, { prompt: prompt?.id }))}
      >
        Done
      </button>
      <button disabled={busy} onClick={() => act(() => call('POST', `jobs/${id}/cancel`))}>
        Stop
      </button>
    </div>
  );
}

function focus(element: HTMLElement | null): void {
  element?.focus();
}
