import { useMemo, useState, type ReactNode } from 'react';
import {
  admittanceCharts,
  angleChart,
  doubtNotice,
  fixed,
  frequencyText,
  markup,
  ModeStyles,
  significant,
} from '#lib/report';
import type { MeshView, ModesView } from '#server';
import { call } from '../api.js';
import { useLoaded } from '../hooks.js';
import { Choice, Drawn, Empty, Fault } from '../parts/controls.js';
import { SceneView } from './scene-view.js';
import { currentScene, patternScene } from './scenes.js';
import type { Values } from './sliders.js';

interface Props {
  readonly design: string;
  /** Those that move the modes. */
  readonly parameters: Values;
  readonly mesh: MeshView;
  /** The mesh is that of these parameters. */
  readonly isMeshed: boolean;
}

export function ModesPanel({ design, parameters, mesh, isMeshed }: Props): ReactNode {
  const { value, error, pending } = useLoaded(isMeshed ? JSON.stringify(parameters) : undefined, (signal) =>
    call<ModesView>('POST', 'model/modes', { design, parameters }, signal),
  );
  return (
    <section aria-label="Modes">
      <h2>Characteristic modes {value && <small>of {value.analysis.system}</small>}</h2>
      <Fault message={error} />
      {pending || !isMeshed ? <Empty>Finding the modes…</Empty> : value && <Modes view={value} mesh={mesh} />}
    </section>
  );
}

function Modes({ view: { analysis, pictures }, mesh }: { view: ModesView; mesh: MeshView }): ReactNode {
  const { terminals, modes } = analysis;
  const [name, setName] = useState(pictures.at(0)?.name);
  const [gap, setGap] = useState(terminals?.names[0]);
  const styles = useMemo(() => new ModeStyles(analysis), [analysis]);
  const picture = pictures.find((each) => each.name === name);
  const scenes = useMemo(
    () => picture && { current: currentScene(mesh, picture.currents), pattern: patternScene(picture.directivity) },
    [mesh, picture],
  );
  const charts = useMemo(() => {
    const admittances =
      terminals && gap !== undefined ? admittanceCharts(analysis, terminals, styles, terminals.names.indexOf(gap)) : [];
    return [angleChart(analysis, styles), ...admittances];
  }, [analysis, terminals, styles, gap]);
  const resonances = modes.find((mode) => mode.name === name)?.resonances ?? [];
  return (
    <>
      <div className="row">
        <Choice label="Mode" options={pictures.map((each) => each.name)} value={name} onChange={setName} />
        {terminals && <Choice label="Admittance at the gap" options={terminals.names} value={gap} onChange={setGap} />}
      </div>
      <div className="columns">
        {picture && scenes && (
          <>
            <SceneView
              title={`Current of ${picture.name} at ${frequencyText(picture.frequency)}${resonances.length > 0 ? ', near its resonance' : ''}`}
              scene={scenes.current}
              remark={`For 1 W: pale is none, and dark red ${significant(scenes.current.peak)} A/m or more.`}
            />
            <SceneView
              title={`Pattern of ${picture.name}`}
              scene={scenes.pattern}
              remark={`The radius is the field. Peak directivity: ${fixed(10 * Math.log10(scenes.pattern.peak), 1)} dBi.`}
            />
          </>
        )}
        {charts.map((chart, at) => (
          <Drawn key={at} markup={chart} />
        ))}
      </div>
      {terminals && (
        <p className="aside">
          The modes and the remainder add up to the total. The remainder steps where a mode joins or leaves the list.
        </p>
      )}
      <Drawn markup={markup`${doubtNotice(analysis)}`} />
    </>
  );
}
