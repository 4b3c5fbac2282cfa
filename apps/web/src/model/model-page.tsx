import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { counted } from '#lib/report';
import type { ModelView, PositionRecord, PredictionView } from '#server';
import { call } from '../api.js';
import { useLoaded, useRemembered } from '../hooks.js';
import { Choice, Empty, Fault, Warnings } from '../parts/controls.js';
import { PositionControls } from '../parts/positions.js';
import { ModesPanel } from './modes-panel.js';
import { PredictionCharts } from './prediction-charts.js';
import { SceneView } from './scene-view.js';
import { meshScene } from './scenes.js';
import { Sliders, type Values } from './sliders.js';

export function ModelPage({ designs }: { designs: readonly string[] }): ReactNode {
  const [chosen, choose] = useRemembered('design', '');
  const [edits, setEdits] = useState(0);
  const design = designs.includes(chosen) ? chosen : designs[0];
  return (
    <Model
      key={`${design} ${edits}`}
      onEdited={() => setEdits(edits + 1)}
      design={design}
      chooser={<Choice list label="Design" options={designs} value={design} onChange={choose} />}
    />
  );
}

function Model({ design, chooser, onEdited }: { design: string; chooser: ReactNode; onEdited: () => void }): ReactNode {
  const [parameters, setParameters] = useState<Values>({});
  const [moved, setMoved] = useState<PositionRecord>({});
  const first = useLoaded(design, (signal) => call<ModelView>('POST', 'model', { design }, signal));
  const model = first.value;
  const shaping = Object.fromEntries(
    Object.entries(parameters).filter(([name]) =>
      model?.parameters.some((each) => each.name === name && each.shapesGeometry),
    ),
  );
  const isReshaped = Object.keys(shaping).length > 0;
  const reshaped = useLoaded(isReshaped ? JSON.stringify(shaping) : undefined, (signal) =>
    call<ModelView>('POST', 'model', { design, parameters: shaping }, signal),
  );
  const { mesh, warnings = [] } = (isReshaped && reshaped.value) || (model ?? {});
  const scene = useMemo(() => mesh && meshScene(mesh), [mesh]);

  const positions = { ...model?.states[0].positions, ...moved };
  const request = { design, parameters, positions };
  const prediction = useLoaded(model?.ports.length ? JSON.stringify(request) : undefined, (signal) =>
    call<PredictionView>('POST', 'model/prediction', request, signal),
  );
  // The file has changed since the sliders were made from it, so the view begins again.
  const isOutdated = prediction.value !== undefined && prediction.value.revision !== model?.revision;
  useEffect(() => {
    if (isOutdated) onEdited();
  }, [isOutdated]);
  const ofFields = Object.fromEntries(
    Object.entries(parameters).filter(([name]) => model?.movingFields.includes(name)),
  );

  return (
    <>
      <div className="row">
        {chooser}
        {model && (
          <PositionControls
            {...model}
            positions={positions}
            onChange={(changes) => setMoved({ ...moved, ...changes })}
          />
        )}
      </div>
      <Fault message={first.error ?? reshaped.error ?? prediction.error} />
      <Warnings warnings={warnings} />
      {first.pending && <Empty>Meshing…</Empty>}
      {model && (
        <div className="side">
          <section>
            <h2>Parameters</h2>
            <Sliders parameters={model.parameters} values={parameters} onChange={setParameters} />
          </section>
          <div>
            <h2>
              {model.name} <small>everything here is simulated</small>
            </h2>
            <div className="columns">
              {prediction.value && !isOutdated ? (
                <PredictionCharts ports={model.ports} prediction={prediction.value} pending={prediction.pending} />
              ) : (
                prediction.pending && <Empty>Solving the fields…</Empty>
              )}
              {mesh && scene && (
                <SceneView
                  title={`Mesh of ${counted(mesh.unknowns, 'unknown')}`}
                  scene={scene}
                  remark="Gaps are orange, with the ports that feed them."
                />
              )}
            </div>
            {mesh && !reshaped.error && (
              <ModesPanel design={design} parameters={ofFields} mesh={mesh} isMeshed={!reshaped.pending} />
            )}
          </div>
        </div>
      )}
    </>
  );
}
