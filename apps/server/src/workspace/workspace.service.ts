import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ForbiddenException, Inject, Injectable } from '@nestjs/common';
import { loadPlan } from '#lib/bench';
import { guardingInputs, type Warn } from '#lib/core';
import { loadDesign, type Design } from '#lib/design';
import type { PlanFiles } from '../plans/plans.service.js';
import { SERVER_SETTINGS, type ServerSettings } from '../server-settings.js';

/** Where the server writes. Only these are served as files. */
export const OUTPUT_FOLDERS = {
  runs: 'measurements',
  calibrations: 'calibration',
  results: 'results',
  uploads: 'uploads',
  tables: 'firmware-config',
} as const;

/** The one way from a path in a request to a file. */
@Injectable()
export class WorkspaceService {
  readonly folder: string;

  constructor(@Inject(SERVER_SETTINGS) private readonly settings: ServerSettings) {
    this.folder = settings.workspace;
  }

  output(kind: keyof typeof OUTPUT_FOLDERS): string {
    return join(this.folder, OUTPUT_FOLDERS[kind]);
  }

  /** The file need not exist. Links are followed, so one that leads outside is refused too. */
  async resolve(path: string, within: string = this.folder): Promise<string> {
    const file = resolve(within, path);
    // By its name first: on Windows even a look at \\host\share reaches that host.
    if (path.includes('\0') || !isInside(within, file) || !isInside(await followed(within), await followed(file)))
      throw new ForbiddenException(
        `${path} lies outside ${within === this.folder ? 'the workspace' : this.pathOf(within)}.`,
      );
    return file;
  }

  runFolder(id: string): Promise<string> {
    return this.resolve(id, this.output('runs'));
  }

  /** With forward slashes on every system. */
  pathOf(file: string): string {
    return relative(this.folder, file).split(sep).join('/');
  }

  /** With the server's bench. Nothing is read yet, and what the plan names must lie in the workspace when it is. */
  async planFiles(path: string): Promise<PlanFiles> {
    return {
      planFile: await this.resolve(path),
      benchFile: this.settings.benchFile,
      guard: (file) => this.resolve(file),
    };
  }

  /** Of a plan that reads, and whose design and parts lie in the workspace too. */
  async checkedPlanFile(path: string): Promise<string> {
    const file = await this.resolve(path);
    await this.confined(() => loadPlan(file, () => undefined));
    return file;
  }

  async design(path: string, warn?: Warn): Promise<Design> {
    const file = await this.resolve(path);
    return this.confined(() => loadDesign(file, { warn }));
  }

  confined<Result>(work: () => Promise<Result>): Promise<Result> {
    return guardingInputs((file) => this.resolve(file), work);
  }
}

function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path !== '..' && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

function followed(file: string): Promise<string> {
  return realpath(file).catch(async () =>
    dirname(file) === file ? file : join(await followed(dirname(file)), basename(file)),
  );
}
