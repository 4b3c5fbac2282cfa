import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import { dryRunDocument, prototypeSchema } from '#lib/bench';
import type { Job } from '../api.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { RunQueueService } from './run-queue.service.js';
import { RunsService } from './runs.service.js';

const planOnly = z.strictObject({ plan: z.string().min(1) });
const runSchema = planOnly.extend({ prototype: prototypeSchema.optional() });
const tuningSchema = runSchema.extend({ sweeps: z.int().min(2).max(100_000).optional() });

@Controller('api')
export class RunsController {
  constructor(
    private readonly queue: RunQueueService,
    private readonly runs: RunsService,
    private readonly workspace: WorkspaceService,
  ) {}

  @Post('runs')
  @HttpCode(202)
  @ApiOperation({ summary: 'Queue a run of a plan' })
  run(@Body({ schema: runSchema }) body: z.output<typeof runSchema>): Promise<Job> {
    return this.queue.submit({ kind: 'run', ...body });
  }

  @Post('runs/:id/resume')
  @HttpCode(202)
  @ApiOperation({ summary: 'Queue what a run lacks, be it sweeps or its report' })
  resume(@Param('id') id: string): Promise<Job> {
    return this.queue.resume(id);
  }

  @Post('tunings')
  @HttpCode(202)
  @ApiOperation({ summary: 'Queue a search for the best state of each band and port' })
  tune(@Body({ schema: tuningSchema }) body: z.output<typeof tuningSchema>): Promise<Job> {
    return this.queue.submit({ kind: 'tune', ...body });
  }

  @Post('dry-runs')
  @HttpCode(200)
  @ApiOperation({ summary: 'What a run would do. No instrument is touched' })
  async dryRun(@Body({ schema: planOnly }) { plan }: z.output<typeof planOnly>): Promise<object> {
    const warnings: string[] = [];
    const dryRun = await this.runs.dryRun(await this.workspace.planFiles(plan), (warning) => warnings.push(warning));
    return { ...dryRunDocument(dryRun), warnings };
  }
}
