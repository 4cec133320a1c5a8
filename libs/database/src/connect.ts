import * as pg from 'pg';
import { DataSource, DefaultNamingStrategy, getMetadataArgsStorage } from 'typeorm';
import type { Settings } from '#kernel';
import { joinEmbeddedServer } from './embedded/server';
import { loadMigrations, migrate } from './migrate';
import { snakeCase, TYPE_PARSERS } from './rows';

export interface Connection {
  url: string;
  dataSource: DataSource;
  close(): Promise<void>;
}

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? snakeCase(property);
  }
}

export function dataFolder(settings: Settings): string {
  return settings.text('CLAIMBOARD_DATA', '.claimboard');
}

export function poolSize(settings: Settings): number {
  return settings.integer('CLAIMBOARD_POOL_SIZE', 20, 5, 500);
}

export async function openSession(url: string): Promise<pg.Client> {
  const session = new pg.Client({ connectionString: url, application_name: 'claimboard', keepAlive: true });
  // The query in hand fails too. Unheard, the event would end the process.
  await session.on('error', () => {}).connect();
  return session;
}

export async function connect(settings: Settings): Promise<Connection> {
  const size = poolSize(settings);
  const outside = settings.optional('DATABASE_URL');
  const server = outside ? { url: outside, leave: undefined } : await joinEmbeddedServer(dataFolder(settings));
  const dataSource = new DataSource({
    type: 'postgres',
    driver: pg,
    url: server.url,
    applicationName: 'claimboard',
    poolSize: size,
    // JIT compilation costs more than it saves on our short queries.
    extra: { types: TYPE_PARSERS, options: '-c jit=off -c datestyle=ISO' },
    // Every library's entities, which are all loaded by the time the database opens.
    entities: getMetadataArgsStorage().tables.map((table) => table.target),
    migrations: loadMigrations(),
    namingStrategy: new SnakeCaseColumns(),
    installExtensions: false,
    synchronize: false,
  });
  const close = async (): Promise<void> => {
    if (dataSource.isInitialized) await dataSource.destroy();
    await server.leave?.();
  };
  try {
    await dataSource.initialize();
    await migrate(dataSource);
  } catch (error) {
    await close();
    throw error;
  }
  return { url: server.url, dataSource, close };
}
