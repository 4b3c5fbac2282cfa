import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import {
  Controller,
  ForbiddenException,
  Get,
  NotFoundException,
  Param,
  PayloadTooLargeException,
  Put,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { EMULATED_MARK, FORWARD_ONLY_MARK, hasMark } from '#lib/calibration';
import { writeFileAtomically } from '#lib/core';
import { hasNetworkExtension, readNetwork } from '#lib/network';
import type { StoredSweep } from '../api.js';
import { storedSweepView } from '../sweep-view.js';
import { fileNameSchema } from './file-name.js';
import { OUTPUT_FOLDERS, WorkspaceService } from './workspace.service.js';

const MOST_UPLOAD_MEBIBYTES = 50;
/** A report needs no script, and a file that has one gets none of the server's rights. */
const FILE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const dataName = fileNameSchema.refine(
  (name) => hasNetworkExtension(name) || /\.(ffe|ffs|ffd|txt)$/i.test(name),
  'Only Touchstone, CSV and far-field files can be uploaded',
);
const sweepPath = z.string().refine(hasNetworkExtension, "Give a Touchstone file or an analyser's CSV export");

@Controller('api')
export class FilesController {
  constructor(private readonly workspace: WorkspaceService) {}

  @Put('uploads/:name')
  @ApiOperation({
    summary: `Store a Touchstone, CSV or far-field file of up to ${MOST_UPLOAD_MEBIBYTES} MiB, sent as application/octet-stream`,
  })
  async upload(@Param('name', { schema: dataName }) name: string, @Req() request: Request): Promise<{ file: string }> {
    const tooLarge = new PayloadTooLargeException(
      `${name} is larger than ${MOST_UPLOAD_MEBIBYTES} MiB. Copy it into the workspace instead.`,
    );
    const most = MOST_UPLOAD_MEBIBYTES * 2 ** 20;
    if (Number(request.headers['content-length']) > most) throw tooLarge;
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > most) throw tooLarge;
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    // Two files of one name never replace each other.
    const file = `${OUTPUT_FOLDERS.uploads}/${createHash('sha256').update(bytes).digest('hex').slice(0, 12)}/${name}`;
    await writeFileAtomically(await this.workspace.resolve(file), bytes);
    return { file };
  }

  @Get('sweeps')
  @ApiOperation({ summary: 'A Touchstone or CSV file of the workspace, against 50 Ω' })
  async sweep(@Query('file', { schema: sweepPath }) file: string): Promise<StoredSweep> {
    const warnings: string[] = [];
    const network = await readNetwork(await this.workspace.resolve(file), (warning) => warnings.push(warning));
    if (hasMark(network, FORWARD_ONLY_MARK))
      warnings.push(`${file} was measured forward only. Its S12 and S22 are fillers, and not a perfect match.`);
    return { file, emulated: hasMark(network, EMULATED_MARK), warnings, ...storedSweepView(network) };
  }

  @Get('files/*path')
  @ApiOperation({ summary: `A file in one of the folders ${Object.values(OUTPUT_FOLDERS).join(', ')}` })
  async file(@Param('path') [first, ...rest]: string[], @Res() response: Response): Promise<void> {
    if (!Object.values<string>(OUTPUT_FOLDERS).includes(first))
      throw new ForbiddenException(`Files are not served from ${first}.`);
    const file = await this.workspace.resolve(rest.join('/'), join(this.workspace.folder, first));
    if (!(await stat(file).catch(() => undefined))?.isFile())
      throw new NotFoundException(`There is no file ${this.workspace.pathOf(file)}.`);
    if (!['.html', '.json'].includes(extname(file))) response.attachment(file);
    response.set('Content-Security-Policy', FILE_POLICY).sendFile(file, { dotfiles: 'allow' });
  }
}
