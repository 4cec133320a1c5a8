import type { NestExpressApplication } from '@nestjs/platform-express';
import { Database, Worker } from '#database';
import type { Clock, Settings } from '#kernel';
import { createApi } from './create-api';

export interface ServerOptions {
  host: string;
  port: number;
  worker: boolean;
}

/** Opens the database and listens. The caller closes `api`. */
export async function startServer(
  settings: Settings,
  clock: Clock,
  { host, port, worker }: ServerOptions,
): Promise<{ api: NestExpressApplication; url: string }> {
  const api = await createApi(settings, clock);
  try {
    await api.get(Database).open();
    await api.listen(port, host);
    if (worker) api.get(Worker).start();
    return { api, url: await api.getUrl() };
  } catch (error) {
    await api.close();
    throw error;
  }
}
