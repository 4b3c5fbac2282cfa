import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import {
  Controller,
  Get,
  NotFoundException,
  Param,
  Query,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import { Catalogue, isRunFolder, readManifest, readVerified, summariseManifest, type RunPage } from '#lib/bench';
import { decodeText } from '#lib/core';
import { parseTouchstone } from '#lib/network';
import type { RunDetail, StoredSweep } from '../api.js';
import { storedSweepView } from '../sweep-view.js';
import { WorkspaceService } from '../workspace/workspace.service.js';

const filterSchema = z.strictObject({
  prototype: z.string().optional(),
  plan: z.string().optional(),
  verdict: z.enum(['pass', 'fail', 'unjudged']).optional(),
  emulated: z.stringbool().optional(),
  from: z.iso.date().optional(),
  to: z.iso.date().optional(),
  limit: z.coerce.number().int().min(1).max(1000).optional(),
  offset: z.coerce.number().int().min(0).optional(),
});

@Controller('api/runs')
export class HistoryController implements OnModuleInit, OnModuleDestroy {
  private catalogue?: Catalogue;

  constructor(private readonly workspace: WorkspaceService) {}

  async onModuleInit(): Promise<void> {
    this.catalogue = await Catalogue.open(this.workspace.output('runs'));
  }

  onModuleDestroy(): void {
    this.catalogue?.close();
    this.catalogue = undefined;
  }

  @Get()
  @ApiOperation({ summary: 'A page of the catalogue, the newest run first' })
  async list(@Query({ schema: filterSchema }) filter: z.output<typeof filterSchema>): Promise<RunPage | undefined> {
    return this.catalogue?.list(filter);
  }

  @Get(':id')
  @ApiOperation({ summary: 'One run, with its manifest' })
  async get(@Param('id') id: string): Promise<RunDetail> {
    const folder = await this.folderOf(id);
    const [manifest, report] = [await readManifest(folder), join(folder, 'report.html')];
    const hasReport = (await stat(report).catch(() => undefined)) !== undefined;
    return {
      ...summariseManifest(id, manifest),
      manifest,
      report: hasReport ? this.workspace.pathOf(report) : undefined,
    };
  }

  @Get(':id/states/:state')
  @ApiOperation({ summary: "One state's sweep against 50 Ω, if its file still has its checksum" })
  async sweep(@Param('id') id: string, @Param('state') state: string): Promise<StoredSweep> {
    const folder = await this.folderOf(id);
    const { states, emulated } = await readManifest(folder);
    const record = states.find(({ name }) => name === state);
    if (record === undefined) throw new NotFoundException(`The run ${id} has no state "${state}".`);
    const file = await this.workspace.resolve(record.file, folder);
    const network = parseTouchstone(decodeText(await readVerified(folder, record)), file);
    return {
      file: this.workspace.pathOf(file),
      emulated,
      warnings: [],
      ...storedSweepView(network),
    };
  }

  private async folderOf(id: string): Promise<string> {
    const folder = await this.workspace.runFolder(id);
    if (!(await isRunFolder(folder))) throw new NotFoundException(`There is no run ${id}.`);
    return folder;
  }
}
