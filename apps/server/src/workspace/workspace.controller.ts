import { cp, rm, writeFile } from 'node:fs/promises';
import { Body, ConflictException, Controller, Get, Inject, Param, Post, Put } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { stringify } from 'yaml';
import { planSchema } from '#lib/bench';
import { packagedFile } from '#lib/core';
import type { WorkspaceView } from '../api.js';
import { SERVER_SETTINGS, type ServerSettings } from '../server-settings.js';
import { fileNameSchema } from './file-name.js';
import { findPlansAndDesigns } from './find-files.js';
import { WorkspaceService } from './workspace.service.js';

@Controller('api')
export class WorkspaceController {
  constructor(
    private readonly workspace: WorkspaceService,
    @Inject(SERVER_SETTINGS) private readonly settings: ServerSettings,
  ) {}

  @Get('workspace')
  @ApiOperation({ summary: 'The bench, and the plans and designs in the workspace' })
  async view(): Promise<WorkspaceView> {
    const { folder } = this.workspace;
    return { folder, bench: this.settings.bench, ...(await findPlansAndDesigns(folder)) };
  }

  @Post('workspace/example')
  @ApiOperation({ summary: "Copy the demo's plan and design into the folder example. Nothing is replaced" })
  async addExample(): Promise<WorkspaceView> {
    for (const name of ['plan.yaml', 'design.yaml']) {
      const source = packagedFile(`examples/terminal/${name}`);
      await cp(source, await this.workspace.resolve(`example/${name}`), { force: false });
    }
    return this.view();
  }

  @Put('plans/:name')
  @ApiOperation({ summary: 'Store a new plan as NAME.yaml. The body has the keys of a plan file' })
  async addPlan(
    @Param('name', { schema: fileNameSchema }) name: string,
    @Body({ schema: planSchema }) plan: object,
  ): Promise<{ plan: string }> {
    const path = `${name}.yaml`;
    const file = await this.workspace.resolve(path);
    await writeFile(file, stringify(plan), { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST' ? new ConflictException(`${path} exists. Give another name.`) : error;
    });
    await this.workspace.checkedPlanFile(path).catch(async (error: unknown) => {
      await rm(file);
      throw error;
    });
    return { plan: path };
  }
}
