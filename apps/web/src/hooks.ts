import { useEffect, useRef, useState } from 'react';
import { messageOf } from '#lib/core';
import type { Topics } from '#server';

interface Loading<Value> {
  /** While `pending`, the one before. */
  readonly value?: Value;
  readonly error?: string;
  readonly pending: boolean;
}

/** ms. A request that is overtaken gets this long to finish, so that a chart follows a slider as it moves. */
const GRACE = 400;

/** Loads whenever `key` changes, one request at a time. An undefined key loads nothing. */
export function useLoaded<Value>(
  key: string | undefined,
  load: (signal: AbortSignal) => Promise<Value>,
): Loading<Value> {
  const [state, setState] = useState<{ key?: string; value?: Value; error?: string }>({});
  const last = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    if (key === undefined) return undefined;
    const controller = new AbortController();
    let isWanted = true;
    last.current = last.current.then(async () => {
      if (!isWanted) return;
      try {
        setState({ key, value: await load(controller.signal) });
      } catch (error) {
        if (isWanted) setState({ key, error: messageOf(error) });
      }
    });
    return () => {
      isWanted = false;
      setTimeout(() => controller.abort(), GRACE);
    };
  }, [key]);
  if (key === undefined) return { pending: false };
  return { value: state.value, error: state.key === key ? state.error : undefined, pending: state.key !== key };
}

/** Runs what a button asks for, and keeps its error. */
export function useAction(): { error?: string; busy: boolean; act: (work: () => Promise<unknown>) => void } {
  const [state, setState] = useState<{ error?: string; busy: boolean }>({ busy: false });
  const act = (work: () => Promise<unknown>): void => {
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  };
  return { ...state, act };
}

const NOTHING: Topics = { jobs: [], grid: null, live: null, trace: null };

/** The browser rejoins by itself. Until then there is no trace, so that an old one is not taken for live. */
export function useTopics(): Topics & { readonly lost: boolean } {
  const [topics, setTopics] = useState({ ...NOTHING, lost: false });
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    const source = new EventSource('api/events');
    for (const topic of Object.keys(NOTHING))
      source.addEventListener(topic, ({ data }: MessageEvent<string>) =>
        setTopics((before) => ({ ...before, lost: false, [topic]: JSON.parse(data) as unknown })),
      );
    source.onerror = () => {
      setTopics((before) => ({ ...before, live: null, trace: null, lost: true }));
      // After a refusal the browser gives up.
      if (source.readyState === EventSource.CLOSED) setTimeout(() => setAttempt(attempt + 1), 2000);
    };
    return () => source.close();
  }, [attempt]);
  return topics;
}

/** State that outlives a reload of the page. */
export function useRemembered<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(
    () => (JSON.parse(sessionStorage.getItem(name) ?? 'null') as Value | null) ?? initial,
  );
  const remember = (next: Value): void => {
    sessionStorage.setItem(name, JSON.stringify(next));
    setValue(next);
  };
  return [value, remember];
}
