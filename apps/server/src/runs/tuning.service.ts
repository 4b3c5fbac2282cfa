import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { Manifest, RunInputs } from '#lib/bench';
import { DEFAULT_MOST_SWEEPS, Tuner } from '#lib/comparison';
import { InputError, writeFileAtomically } from '#lib/core';
import { bandTableDocument, bandTableHeader, bandTableName, type BandTable } from '#lib/report';
import type { RunEvent, RunRequest } from './run-events.js';
import { RunsService } from './runs.service.js';

export interface TuningRequest extends Omit<RunRequest, 'resume'> {
  /** Those that confirm the result included. */
  readonly mostSweeps?: number;
  /** Where the band table goes, besides the run's folder. */
  readonly tableFolder: string;
  /** Called once the table is written, which is only if the search ended. */
  readonly onTuned: (table: BandTable, files: readonly string[]) => void;
}

@Injectable()
export class TuningService {
  constructor(private readonly runs: RunsService) {}

  /** A run of the states that the search chooses among the plan's. */
  tune(request: TuningRequest): Observable<RunEvent> {
    return this.runs.run(request, async (inputs, options) => {
      const { plan } = inputs;
      if (plan.states.length < 2)
        throw new InputError('The plan has one state, so there is nothing to tune.', { file: plan.file });
      const tuner = await Tuner.prepare(plan, request.mostSweeps ?? DEFAULT_MOST_SWEEPS, options);
      return {
        sweeps: tuner.sweeps(),
        conclude: (folder, manifest) => writeTable(tuner, inputs, folder, manifest, request),
      };
    });
  }
}

async function writeTable(
  { bands }: Tuner,
  { plan, bench }: RunInputs,
  folder: string,
  manifest: Manifest,
  request: TuningRequest,
): Promise<void> {
  const table = {
    design: plan.design,
    boards: bench.boards,
    bands,
    emulated: manifest.emulated,
    measuredAt: manifest.startedAt,
  };
  const stem = bandTableName(table);
  const texts = [
    [`${stem}.json`, `${JSON.stringify(bandTableDocument(table), null, 2)}\n`],
    [`${stem}.h`, bandTableHeader(table)],
  ];
  for (const place of [folder, request.tableFolder])
    for (const [name, text] of texts) await writeFileAtomically(join(place, name), text);
  request.onTuned(
    table,
    texts.map(([name]) => join(request.tableFolder, name)),
  );
}
