import { useEffect, useState, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import type { WorkspaceView } from '#server';
import { call } from './api.js';
import { useAction, useLoaded, useRemembered, useTopics } from './hooks.js';
import { BenchView } from './bench/bench-view.js';
import { HistoryView } from './history/history-view.js';
import { ModelPage } from './model/model-page.js';
import { Contained } from './parts/contained.js';
import { Choice, Empty, Fault } from './parts/controls.js';
import { Prompt } from './run/prompt.js';
import { RunView } from './run/run-view.js';

const VIEWS = ['Bench', 'Run', 'Model', 'History'] as const;
type View = (typeof VIEWS)[number];

/** The view is in the address, and the keys 1 to 4 change it. */
function useView(): View {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    addEventListener('hashchange', () => setHash(location.hash));
    addEventListener('keydown', ({ key, target, ctrlKey, altKey, metaKey }) => {
      const isTyping =
        target instanceof Element && target.matches('select, input:not([type=radio], [type=checkbox], [type=range])');
      const view = VIEWS[Number(key) - 1] as View | undefined;
      if (view && !(isTyping || ctrlKey || altKey || metaKey)) location.hash = view.toLowerCase();
    });
  }, []);
  return VIEWS.find((view) => `#${view.toLowerCase()}` === hash) ?? 'Bench';
}

function Page(): ReactNode {
  const [view, topics, { error, act }] = [useView(), useTopics(), useAction()];
  const [additions, setAdditions] = useState(0);
  const loaded = useLoaded(`${view} ${additions} ${topics.lost}`, () => call<WorkspaceView>('GET', 'workspace'));
  const [chosen, choose] = useRemembered('plan', '');
  const workspace = loaded.value;
  const running = topics.jobs.find(({ status, kind }) => status === 'running' && kind !== 'live');
  const asking = topics.jobs.find(({ prompt }) => prompt);
  const lastOnBench = topics.jobs.findLast(({ kind, status }) => kind !== 'command' && status !== 'queued');
  const lastLive = lastOnBench?.kind === 'live' ? lastOnBench : undefined;

  const content = ({ plans, designs, folder, bench }: WorkspaceView): ReactNode => {
    if (view === 'History') return <HistoryView jobs={topics.jobs} />;
    if ((view === 'Model' ? designs : plans).length === 0) {
      return (
        <Empty>
          <p>
            There is no {view === 'Model' ? 'design' : 'plan'} in {folder}. Save one there, or start from the demo’s.
          </p>
          <button
            className="primary"
            onClick={() => act(() => call('POST', 'workspace/example').then(() => setAdditions(additions + 1)))}
          >
            Add the example
          </button>
          <Fault message={error} />
        </Empty>
      );
    }
    if (view === 'Model') return <ModelPage designs={designs} />;
    const plan = plans.includes(chosen) ? chosen : plans[0];
    const chooser = <Choice list label="Plan" options={plans} value={plan} onChange={choose} />;
    return view === 'Run' ? (
      <RunView {...topics} plan={plan} chooser={chooser} />
    ) : (
      <BenchView {...topics} plan={plan} chooser={chooser} virtual={bench.virtual} />
    );
  };

  return (
    <>
      <header className="top">
        <h1>modalbench</h1>
        <nav>
          {VIEWS.map((name, at) => (
            <a
              key={name}
              href={`#${name.toLowerCase()}`}
              aria-current={name === view ? 'page' : undefined}
              aria-keyshortcuts={String(at + 1)}
            >
              {name}
              <kbd aria-hidden>{at + 1}</kbd>
            </a>
          ))}
        </nav>
        <span className="aside">
          {running && `Running ${running.title} · `}
          {topics.live && 'RF is on · '}
          {workspace?.bench.name}
        </span>
      </header>
      <main>
        <Fault
          message={
            topics.lost ? 'The server does not answer, so what is shown may be old. Trying again.' : loaded.error
          }
        />
        {(workspace?.bench.virtual || topics.live?.emulated) && (
          <p className="notice">
            <b>Emulated data.</b> This bench’s sweeps come from emulators, not from hardware.
          </p>
        )}
        {asking && <Prompt job={asking} key={asking.prompt?.id} />}
        {[lastLive?.reminder, ...(lastOnBench?.warnings.filter((warning) => warning.startsWith('RF may')) ?? [])].map(
          (text, at) => (
            <Fault key={at} message={text} />
          ),
        )}
        <Contained key={view}>{workspace ? content(workspace) : loaded.pending && <Empty>Loading…</Empty>}</Contained>
      </main>
    </>
  );
}

createRoot(document.getElementById('page') as HTMLElement).render(<Page />);
