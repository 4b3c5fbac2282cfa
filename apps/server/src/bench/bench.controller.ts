import { BadRequestException, Body, Controller, Get, HttpCode, Inject, Patch, Post, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { isVerified } from '#lib/bench';
import { kitFile, METHODS, readKit } from '#lib/calibration';
import { quantitySchema, RunError } from '#lib/core';
import { formatTouchstone, touchstoneExtension } from '#lib/network';
import type { Job, LiveBench, PositionRecord } from '../api.js';
import { JobsService, type JobContext } from '../jobs/jobs.service.js';
import { positionsSchema } from '../positions-schema.js';
import { CalibrationService } from '../runs/calibration.service.js';
import { SERVER_SETTINGS, type ServerSettings } from '../server-settings.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { DoctorService } from './doctor.service.js';
import { LiveService } from './live.service.js';

const planSchema = z.strictObject({ plan: z.string().min(1) });
const calibrationSchema = planSchema.extend({
  method: z.enum(METHODS).optional(),
  kit: z.string().min(1).optional(),
  delay: quantitySchema('s').optional(),
  verifyWith: z.string().optional(),
  tolerance: z.number().positive().optional(),
});

@Controller('api/bench')
export class BenchController {
  constructor(
    private readonly live: LiveService,
    private readonly doctor: DoctorService,
    private readonly calibration: CalibrationService,
    private readonly jobs: JobsService,
    private readonly workspace: WorkspaceService,
    @Inject(SERVER_SETTINGS) private readonly settings: ServerSettings,
  ) {}

  @Get()
  @ApiOperation({ summary: 'The bench, and what is connected while the trace is live' })
  view(): ServerSettings['bench'] & { live: LiveBench | null } {
    return { ...this.settings.bench, live: this.live.view };
  }

  @Post('live')
  @HttpCode(202)
  @ApiOperation({
    summary: "Connect, and repeat the plan's sweep until the job is cancelled or another needs the bench",
  })
  startLive(@Body({ schema: planSchema }) { plan }: z.output<typeof planSchema>): Promise<Job> {
    return this.live.start(plan);
  }

  @Patch('positions')
  @ApiOperation({ summary: 'Move some controls of the live bench' })
  setPositions(@Body({ schema: positionsSchema }) positions: PositionRecord): LiveBench {
    return this.live.setPositions(positions);
  }

  @Get('sweep')
  @ApiOperation({ summary: 'A fresh sweep of the live bench, as a Touchstone file' })
  async sweep(@Res() response: Response): Promise<void> {
    const network = await this.live.nextSweep();
    response.attachment(`sweep${touchstoneExtension(network.ports)}`).send(formatTouchstone(network));
  }

  @Post('checks')
  @HttpCode(202)
  @ApiOperation({ summary: 'Queue a check of the bench file against what answers' })
  async check(@Body({ schema: planSchema.partial().default({}) }) { plan }: { plan?: string }): Promise<Job> {
    const { benchFile, bench } = this.settings;
    if (benchFile === undefined)
      throw new BadRequestException('The server has no bench file to check. Start it with --bench.');
    const planFile = plan && (await this.workspace.checkedPlanFile(plan));
    const work = async ({ signal, warn, update }: JobContext): Promise<void> => {
      const { checks, emulated } = await this.doctor.examine({ benchFile, planFile, signal }, warn);
      update({ checks, emulated });
      if (checks.some(({ fault }) => fault !== undefined)) throw new RunError('The bench has a fault.');
    };
    return this.jobs.submit({ kind: 'doctor', title: bench.name, work });
  }

  @Post('calibrations')
  @HttpCode(202)
  @ApiOperation({ summary: "Queue a guided calibration. Its steps come as the job's prompts" })
  async calibrate(
    @Body({ schema: calibrationSchema }) { plan, kit, ...given }: z.output<typeof calibrationSchema>,
  ): Promise<Job> {
    const { workspace } = this;
    const planFile = await workspace.checkedPlanFile(plan);
    const procedure = kit === undefined ? given : { ...given, kit: await this.kitFile(kit, planFile) };
    const work = async (context: JobContext): Promise<void> => {
      const request = {
        ...context,
        ...(await workspace.planFiles(plan)),
        parentFolder: workspace.output('calibrations'),
        procedure,
      };
      const { file, calibration } = await this.calibration.calibrate(request);
      const passed = isVerified(calibration);
      context.update({
        files: [workspace.pathOf(file)],
        verdict: passed ? 'pass' : 'fail',
        emulated: calibration.emulated,
        reminder: passed
          ? `To use it, name it in the bench file: calibration: ${file}`
          : 'It failed its verification, so a run will not use it. Check the connectors and the cables, and calibrate again.',
      });
    };
    return this.jobs.submit({ kind: 'calibration', title: plan, work });
  }

  private async kitFile(kit: string, planFile: string): Promise<string> {
    if (!/[./\\]/.test(kit)) return kitFile(kit, planFile);
    const file = await this.workspace.resolve(kit);
    await this.workspace.confined(() => readKit(file, () => undefined));
    return file;
  }
}
