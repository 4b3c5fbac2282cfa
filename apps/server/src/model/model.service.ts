import { stat } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { InputError, suggest } from '#lib/core';
import {
  buildFieldModel,
  findModes,
  meshDesign,
  parameterNamed,
  parseParameterValue,
  predictState,
  type Design,
  type Positions,
} from '#lib/design';
import type { FieldModel } from '#lib/mom';
import type { ModelView, ModesView, PositionRecord, PredictionView } from '../api.js';
import { rounded, stateView, sweepView } from '../sweep-view.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { meshView } from './mesh-view.js';

export interface ModelRequest {
  readonly design: string;
  /** A number is in SI units, and a text as in the design file. */
  readonly parameters: Readonly<Record<string, number | string>>;
}

interface Loaded {
  readonly path: string;
  readonly design: Design;
  readonly warnings: readonly string[];
  readonly stamp: string;
  fields?: { readonly key: string; readonly model: FieldModel };
}

/** Degrees between the directions of a pattern. */
const PATTERN_STEP = 10;

/** Keeps the last design and its field model, so that a change to the circuit costs only the circuit. */
@Injectable()
export class ModelService {
  private last?: Loaded;

  constructor(private readonly workspace: WorkspaceService) {}

  async describe(request: ModelRequest): Promise<ModelView> {
    const loaded = await this.load(request.design);
    const design = changed(loaded.design, request);
    const warnings = [...loaded.warnings];
    const structure = design.antenna ? undefined : meshDesign(design, { warn: (warning) => warnings.push(warning) });
    return {
      revision: loaded.stamp,
      name: design.name,
      ports: design.ports.map(({ name }) => name),
      controls: design.controls,
      states: design.states.map(stateView),
      parameters: loaded.design.parameters,
      movingFields: [
        ...design.parameters.flatMap(({ name, shapesGeometry }) => (shapesGeometry ? name : [])),
        ...design.frequencyScale.parameters,
      ],
      warnings,
      mesh: structure && meshView(design, structure),
    };
  }

  async predict(
    request: ModelRequest & { readonly positions: PositionRecord },
    signal: AbortSignal,
  ): Promise<PredictionView> {
    const loaded = await this.load(request.design);
    const design = changed(loaded.design, request);
    const positions = positionsOf(design, request.positions);
    const ofFields = design.parameters.filter(({ shapesGeometry }) => shapesGeometry).map(({ value }) => value);
    const key = JSON.stringify([ofFields, design.frequencyScale.value, design.antenna?.efficiency]);
    const fields =
      loaded.fields?.key === key ? loaded.fields : { key, model: await buildFieldModel(design, { signal }) };
    loaded.fields = fields;
    const { network, totalEfficiency, ecc } = predictState(design, fields.model, positions);
    return {
      ...sweepView(network),
      revision: loaded.stamp,
      totalEfficiency: totalEfficiency.map((point) => point.map(rounded)),
      ecc: ecc.map((point) => point.map((row) => row.map(rounded))),
    };
  }

  async modes(request: ModelRequest & { readonly count: number }, signal: AbortSignal): Promise<ModesView> {
    const design = changed((await this.load(request.design)).design, request);
    const { analysis, pictures } = await findModes(design, { count: request.count, lines: false, signal });
    const angles = (last: number): number[] =>
      Array.from({ length: last / PATTERN_STEP + 1 }, (_, at) => (at * PATTERN_STEP * Math.PI) / 180);
    return {
      analysis,
      pictures: (await pictures()).map(({ name, frequency, currents, directivity }) => ({
        name,
        frequency,
        currents: currents.map((current) => current.map(rounded)),
        directivity: angles(180).map((theta) => angles(360).map((phi) => rounded(directivity(theta, phi)))),
      })),
    };
  }

  private async load(path: string): Promise<Loaded> {
    const { last } = this;
    if (last?.path === path && last.stamp === (await stampOf(last.design))) return last;
    const warnings: string[] = [];
    const design = await this.workspace.design(path, (warning) => warnings.push(warning));
    return (this.last = { path, design, warnings, stamp: await stampOf(design) });
  }
}

async function stampOf({ inputFiles }: Design): Promise<string> {
  const found = await Promise.all(inputFiles.map((file) => stat(file).catch(() => undefined)));
  return found.map((each) => `${each?.mtimeMs}:${each?.size}`).join();
}

function changed(design: Design, { parameters }: ModelRequest): Design {
  const values = Object.entries(parameters).map(([name, given]): [string, number] => [
    parameterNamed(design, name).name,
    typeof given === 'number' ? given : parseParameterValue(design, name, given),
  ]);
  return values.length === 0 ? design : design.withParameters(new Map(values));
}

/** A control that is not named stays as in the first state. */
function positionsOf({ controls, states }: Design, given: PositionRecord): Positions {
  for (const [name, position] of Object.entries(given)) {
    const control = controls.find((each) => each.name === name);
    if (control === undefined)
      throw new InputError(
        `The design has no control "${name}". ${suggest(
          name,
          controls.map((each) => each.name),
        )}`,
      );
    if (!control.positions.includes(position))
      throw new InputError(`"${name}" has no position "${position}". ${suggest(position, control.positions)}`);
  }
  return new Map([...states[0].positions, ...Object.entries(given)]);
}
