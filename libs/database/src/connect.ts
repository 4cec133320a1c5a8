import { setTimeout as sleep } from 'node:timers/promises';
import * as pg from 'pg';
import {
  DataSource,
  type DataSourceOptions,
  DefaultNamingStrategy,
  getMetadataArgsStorage,
  type Logger,
} from 'typeorm';
import type { Settings } from '#kernel';
import { joinEmbeddedServer } from './embedded/server';
import { cannotConnect, checkServer, notPermitted, outsideUrl } from './server-checks';
import { loadMigrations, migrate } from './migrate';
import { snakeCase, TYPE_PARSERS } from './rows';

export interface Connection {
  url: string;
  dataSource: DataSource;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 30_000;
const RECOVERY_WAIT_MS = 60_000;
const STARTING_UP = '57P03';
const NOT_PERMITTED = '42501';

const SESSION_SETTINGS = [
  // JIT compilation costs more than it saves on our short queries.
  'jit=off',
  'datestyle=ISO',
  'default_transaction_isolation=read\\ committed',
  // A job is held through a connection that may say nothing for hours.
  'idle_session_timeout=0',
  // The locks of a machine that has vanished are freed within a minute.
  'tcp_keepalives_idle=30',
  'tcp_keepalives_interval=10',
  'tcp_keepalives_count=3',
];

const CLIENT_OPTIONS = {
  application_name: 'claimboard',
  connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  keepAlive: true,
  keepAliveInitialDelayMillis: 30_000,
  options: SESSION_SETTINGS.map((setting) => `-c ${setting}`).join(' '),
};

/** pg lets the `options` of a URL replace ours, so ours are added to them. */
function withSessionSettings(url: string): string {
  return url.replace(/(?<=[?&]options=)[^&]*/, (given) => given + encodeURIComponent(` ${CLIENT_OPTIONS.options}`));
}

/** TypeORM prints a failed migration on standard output, whatever `logging` says. */
const SILENT: Logger = {
  log() {},
  logQuery() {},
  logQueryError() {},
  logQuerySlow() {},
  logSchemaBuild() {},
  logMigration() {},
};

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? snakeCase(property);
  }
}

/** Every library's entities, which are all loaded by the time the database opens. */
function entities(): DataSourceOptions['entities'] {
  const { tables } = getMetadataArgsStorage();
  // Migrations make the schema. Left to itself, TypeORM adds a table of its own to keep track of views.
  for (const table of tables) table.synchronize = false;
  return tables.map((table) => table.target);
}

export function dataFolder(settings: Settings): string {
  return settings.text('CLAIMBOARD_DATA', '.claimboard');
}

export function poolSize(settings: Settings): number {
  return settings.integer('CLAIMBOARD_POOL_SIZE', 20, 5, 500);
}

/** A file or a job may use a few connections at once, so a small pool allows fewer of them than are wanted. */
export function worksAtOnce(settings: Settings, wanted = Infinity): number {
  return Math.min(wanted, Math.floor(poolSize(settings) / 5));
}

export async function openSession(url: string): Promise<pg.Client> {
  const session = new pg.Client({ connectionString: url, ...CLIENT_OPTIONS });
  // The query in hand fails too. Unheard, the event would end the process.
  await session.on('error', () => {}).connect();
  return session;
}

/** A server refuses connections while it recovers from a crash. */
async function initialize(dataSource: DataSource): Promise<void> {
  for (const deadline = Date.now() + RECOVERY_WAIT_MS; !dataSource.isInitialized;) {
    await dataSource.initialize().catch((error: Error & { code?: string }) => {
      if (error.code !== STARTING_UP || Date.now() > deadline) throw error;
      return sleep(100);
    });
  }
}

/** `prepare` brings the schema up to date. */
export async function connect(settings: Settings, prepare = migrate): Promise<Connection> {
  const size = poolSize(settings);
  const outside = outsideUrl(settings);
  const server = outside
    ? { url: withSessionSettings(outside), leave: undefined }
    : await joinEmbeddedServer(dataFolder(settings));
  const dataSource = new DataSource({
    type: 'postgres',
    driver: pg,
    url: server.url,
    poolSize: size,
    extra: { ...CLIENT_OPTIONS, types: TYPE_PARSERS, idleTimeoutMillis: 60_000 },
    entities: entities(),
    migrations: loadMigrations(),
    namingStrategy: new SnakeCaseColumns(),
    invalidWhereValuesBehavior: { null: 'throw', undefined: 'throw' },
    installExtensions: false,
    synchronize: false,
    logger: SILENT,
  });
  const close = async (): Promise<void> => {
    if (dataSource.isInitialized) await dataSource.destroy();
    await server.leave?.();
  };
  try {
    await initialize(dataSource).catch((error: Error) => Promise.reject(cannotConnect(error, server.url)));
    await checkServer(dataSource);
    await prepare(dataSource);
  } catch (error) {
    await close();
    throw (error as { code?: string }).code === NOT_PERMITTED ? notPermitted() : error;
  }
  return { url: server.url, dataSource, close };
}
