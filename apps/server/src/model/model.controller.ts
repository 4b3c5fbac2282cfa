import { Body, Controller, HttpCode, Post, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import type { ModelView, ModesView, PredictionView } from '../api.js';
import { positionsSchema } from '../positions-schema.js';
import { ModelService } from './model.service.js';

const modelSchema = z.strictObject({
  design: z.string().min(1),
  parameters: z.record(z.string(), z.union([z.number(), z.string()])).default({}),
});
const predictionSchema = modelSchema.extend({ positions: positionsSchema.default({}) });
const modesSchema = modelSchema.extend({ count: z.int().min(1).max(30).default(6) });

/** The solver stops when nobody waits for it. */
function untilClosed(response: Response): AbortSignal {
  const controller = new AbortController();
  response.on('close', () => controller.abort());
  return controller.signal;
}

@Controller('api/model')
export class ModelController {
  constructor(private readonly model: ModelService) {}

  @Post()
  @HttpCode(200)
  @ApiOperation({ summary: "A design's mesh, gaps, ports, controls and parameters" })
  describe(@Body({ schema: modelSchema }) body: z.output<typeof modelSchema>): Promise<ModelView> {
    return this.model.describe(body);
  }

  @Post('prediction')
  @HttpCode(200)
  @ApiOperation({ summary: 'Simulated S, total efficiency and ECC at any positions and parameters' })
  predict(
    @Body({ schema: predictionSchema }) body: z.output<typeof predictionSchema>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<PredictionView> {
    return this.model.predict(body, untilClosed(response));
  }

  @Post('modes')
  @HttpCode(200)
  @ApiOperation({ summary: 'The tracked modes, with their currents and patterns' })
  modes(
    @Body({ schema: modesSchema }) body: z.output<typeof modesSchema>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ModesView> {
    return this.model.modes(body, untilClosed(response));
  }
}
