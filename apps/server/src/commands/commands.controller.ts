import { readdir, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { claimRunFolder } from '#lib/bench';
import { hasNetworkExtension } from '#lib/network';
import type { Job } from '../api.js';
import { JobsService, type JobContext } from '../jobs/jobs.service.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { executeCommand } from './command-process.js';
import { COMMAND_FORMS, commandSchema, type CommandForm, type CommandRequest, type PathKind } from './command-table.js';

const DOCUMENT_FILE = 'result.json';
const MOST_LISTED_FILES = 100;

const listed = (request: CommandRequest, key: string): (string | number | boolean)[] => [request[key] ?? []].flat();

/** Each is the command line's own, in a process of its own, so that no computing holds up the instruments. */
@Controller('api/commands')
export class CommandsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly workspace: WorkspaceService,
  ) {}

  @Post()
  @HttpCode(202)
  @ApiOperation({
    summary: "Queue a command that needs no instrument. The first of the job's files is its --json document",
  })
  async submit(@Body({ schema: commandSchema }) request: CommandRequest): Promise<Job> {
    const { command } = request;
    const form = COMMAND_FORMS[command];
    const flags = await this.flagsOf(request, form);
    const paths = form.arguments.flatMap(({ key, kind }) =>
      listed(request, key).map((path) => ({ path: String(path), kind })),
    );
    const files: string[] = [];
    for (const { path, kind } of paths) files.push(await this.inputFile(path, kind));

    const work = async (context: JobContext): Promise<void> => {
      const folder = await claimRunFolder(this.workspace.output('results'), command);
      const run = form.makesRun ? basename(folder) : undefined;
      const out = run ? await this.workspace.runFolder(run) : form.out && join(folder, form.out);
      const words = [...command.split(' '), ...flags, ...(out ? [`--out=${out}`] : []), '--json', '--', ...files];
      const document = join(folder, DOCUMENT_FILE);
      try {
        const { limitFailed } = await executeCommand(words, document, context);
        const written = [document, ...(await filesBeside(document, folder))].map((file) => this.workspace.pathOf(file));
        context.update({
          files: written.slice(0, MOST_LISTED_FILES),
          report: written.find((file) => file.endsWith('.html')),
          run,
          verdict: limitFailed ? 'fail' : undefined,
        });
      } catch (error) {
        if ((await readdir(folder)).length === 1 && (await stat(document)).size === 0)
          await rm(folder, { recursive: true });
        throw error;
      }
    };
    return this.jobs.submit({ kind: 'command', title: [command, ...paths.map(({ path }) => path)].join(' '), work });
  }

  private async flagsOf(
    request: CommandRequest,
    { options, plans = [], portFiles = [] }: CommandForm,
  ): Promise<string[]> {
    const flags = options.flatMap((key) =>
      listed(request, key).flatMap((value) =>
        value === false ? [] : value === true ? `--${key}` : `--${key}=${value}`,
      ),
    );
    for (const key of plans)
      for (const plan of listed(request, key))
        flags.push(`--${key}=${await this.workspace.checkedPlanFile(String(plan))}`);
    for (const key of portFiles) {
      for (const given of listed(request, key)) {
        const [port, ...path] = String(given).split('=');
        flags.push(`--${key}=${port}=${await this.inputFile(path.join('='), 'data')}`);
      }
    }
    return flags;
  }

  /** What a design names, and what a folder's links lead to, must lie in the workspace too. */
  private async inputFile(path: string, kind: PathKind): Promise<string> {
    const file = await this.workspace.resolve(path);
    if ((await stat(file).catch(() => undefined))?.isDirectory()) {
      const entries = await readdir(file, { recursive: true, withFileTypes: true });
      for (const entry of entries)
        if (entry.isSymbolicLink()) await this.workspace.resolve(join(entry.parentPath, entry.name));
    } else if (kind === 'design' || (kind === 'design or data' && !hasNetworkExtension(file))) {
      await this.workspace.design(path);
    }
    return file;
  }
}

/** The others in the folder and below it, the nearest first. */
async function filesBeside(document: string, folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory())
    .toSorted((a, b) => a.parentPath.length - b.parentPath.length)
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((file) => file !== document);
}
