import type { Server } from 'node:http';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DatabaseService } from '#database';
import { WorkerService } from '#jobs';
import { type Clock, Refusal, type Settings } from '#kernel';
import { createApi } from './create-api';
import { refusePlainText } from './http/transport';

const DRAIN_MS = 15_000;
/** Node's five minutes are too few for the largest upload on a slow line. */
const LONGEST_REQUEST_MS = 2 * 3_600_000;
/** Longer than a proxy's usual minute, so that we never close a connection just as it is used again. */
const KEEP_ALIVE_MS = 75_000;

export interface ServerOptions {
  host: string;
  port: number;
  worker: boolean;
}

export interface RunningServer {
  api: NestExpressApplication;
  url: string;
  /** Answers the requests in hand, lets jobs end, and closes the database. */
  stop: () => Promise<void>;
}

function cannotListen(error: NodeJS.ErrnoException, { host, port }: ServerOptions): Error {
  if (error.code === 'EADDRINUSE')
    return new Refusal('PORT_IN_USE', `Port ${port} is in use. Choose another with --port.`);
  if (error.code === 'EACCES')
    return new Refusal('PORT_FORBIDDEN', `This user may not listen on port ${port}. Choose one above 1023.`);
  return error.syscall ? new Refusal('BAD_HOST', `${host} is not an address of this machine.`) : error;
}

async function drain(server: Server): Promise<void> {
  // A connection that is kept alive falls idle only after its reply.
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  server.prependListener('request', (_request, response) => response.setHeader('Connection', 'close'));
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}

export async function startServer(settings: Settings, clock: Clock, options: ServerOptions): Promise<RunningServer> {
  refusePlainText(options.host, settings);
  const api = await createApi(settings, clock);
  const server = api.getHttpServer();
  server.requestTimeout = LONGEST_REQUEST_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  try {
    await api.get(DatabaseService).open();
    await api.listen(options.port, options.host).catch((error: Error) => Promise.reject(cannotListen(error, options)));
  } catch (error) {
    await api.close();
    throw error;
  }
  if (options.worker) api.get(WorkerService).start();
  return { api, url: await api.getUrl(), stop: () => drain(server).then(() => api.close()) };
}
