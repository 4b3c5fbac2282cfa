import { realpath } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { loadBench, takeProcessLock } from '#lib/bench';
import { InputError, messageOf, packageFacts, RunError, type Warn } from '#lib/core';
import { CHART_STYLE } from '#lib/report';
import type { ServerSettings } from '../server-settings.js';
import { guardAccess, isLoopback } from './access.js';
import { ErrorsFilter } from './errors.filter.js';
import { HttpModule } from './http.module.js';
import { ValidationPipe } from './validation.pipe.js';

export interface ServeOptions {
  readonly workspace: string;
  readonly benchFile?: string;
  readonly host: string;
  /** 0 for any that is free. */
  readonly port: number;
  readonly token?: string;
  readonly warn: Warn;
}

export interface RunningServer {
  readonly url: string;
  readonly settings: ServerSettings;
  /** Leaves the bench safe. */
  close(): Promise<void>;
}

const { version } = packageFacts();

export async function serve(options: ServeOptions): Promise<RunningServer> {
  const { host, port, token } = options;
  if (token === undefined && !isLoopback(host))
    throw new InputError(
      `Whoever reaches ${host} could drive the bench. Set a token, in MODALBENCH_TOKEN or with --token.`,
    );
  if (token !== undefined && !/^[\w.~-]{16,}$/.test(token))
    throw new InputError('A token has 16 or more of letters, digits and _ . ~ -');
  const settings = await settingsOf(options);
  const lock = await takeProcessLock(
    `workspace ${settings.workspace}`,
    `The workspace ${settings.workspace}`,
    'serving it',
  );
  const app = await createApp(settings, token);
  const close = (): Promise<void> => app.close().finally(() => lock.release());
  try {
    await app.init();
    await app.listen(port, host).catch((error: NodeJS.ErrnoException) => {
      throw new RunError(
        `Cannot listen on ${host}, port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : messageOf(error)}.`,
      );
    });
  } catch (error) {
    await close().catch(() => undefined);
    throw error;
  }
  const address = app.getHttpServer().address() as AddressInfo;
  return { url: `http://${host.includes(':') ? `[${host}]` : host}:${address.port}/`, settings, close };
}

async function settingsOf({ workspace, benchFile, warn }: ServeOptions): Promise<ServerSettings> {
  const folder = await realpath(workspace).catch(() => {
    throw new InputError(`There is no folder ${workspace}.`);
  });
  const bench = benchFile === undefined ? undefined : await loadBench(benchFile, undefined, warn);
  return {
    workspace: folder,
    benchFile: benchFile && resolve(benchFile),
    bench: { name: bench?.name ?? 'virtual bench', virtual: bench?.kind !== 'hardware' },
  };
}

async function createApp(settings: ServerSettings, token: string | undefined): Promise<NestExpressApplication> {
  // An open stream of events would otherwise hold up the closing.
  const app = await NestFactory.create<NestExpressApplication>(HttpModule.with(settings), {
    logger: false,
    abortOnError: false,
    bodyParser: false,
    forceCloseConnections: true,
  });
  app.disable('x-powered-by');
  app.use(guardAccess(token));
  app.useBodyParser('json', { limit: '1mb' });
  app.useStaticAssets(dirname(fileURLToPath(import.meta.resolve('#built/web/index.html'))));
  app.useGlobalFilters(new ErrorsFilter());
  app.useGlobalPipes(new ValidationPipe());
  const heading = new DocumentBuilder()
    .setTitle('modalbench')
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'token' })
    .build();
  const openApi = SwaggerModule.createDocument(app, heading);
  const routes = app.getHttpAdapter().getInstance();
  routes.get('/api/openapi.json', (_, response) => response.json(openApi));
  routes.get('/charts.css', (_, response) => response.type('css').send(CHART_STYLE));
  return app;
}
