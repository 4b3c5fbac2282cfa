import { Module, type DynamicModule } from '@nestjs/common';
import { BenchController } from '../bench/bench.controller.js';
import { BenchModule } from '../bench/bench.module.js';
import { LiveService } from '../bench/live.service.js';
import { CommandsController } from '../commands/commands.controller.js';
import { HistoryController } from '../history/history.controller.js';
import { EventsService } from '../jobs/events.service.js';
import { JobsController } from '../jobs/jobs.controller.js';
import { JobsService } from '../jobs/jobs.service.js';
import { ModelController } from '../model/model.controller.js';
import { ModelService } from '../model/model.service.js';
import { PlansModule } from '../plans/plans.module.js';
import { RunQueueService } from '../runs/run-queue.service.js';
import { RunsController } from '../runs/runs.controller.js';
import { RunsModule } from '../runs/runs.module.js';
import { SERVER_SETTINGS, type ServerSettings } from '../server-settings.js';
import { FilesController } from '../workspace/files.controller.js';
import { WorkspaceController } from '../workspace/workspace.controller.js';
import { WorkspaceService } from '../workspace/workspace.service.js';

/** What the API adds to the services that the command line uses too. */
@Module({
  imports: [BenchModule, PlansModule, RunsModule],
  controllers: [
    WorkspaceController,
    FilesController,
    BenchController,
    RunsController,
    HistoryController,
    JobsController,
    ModelController,
    CommandsController,
  ],
  providers: [WorkspaceService, EventsService, JobsService, RunQueueService, LiveService, ModelService],
})
export class HttpModule {
  static with(settings: ServerSettings): DynamicModule {
    return { module: HttpModule, providers: [{ provide: SERVER_SETTINGS, useValue: settings }] };
  }
}
