import { existsSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { AuditService } from '#access';
import { backUp, DatabaseService, dataFolder, holdsEmbeddedDatabase, restore } from '#database';
import { Refusal, type Settings } from '#kernel';
import { type CommandGroup, type Context, examples } from '../../cli';

const count = (value: number): string => value.toLocaleString('en-US');

/** A nightly backup run from the wrong folder must fail, not save a new and empty database. */
function refuseMissingDatabase(settings: Settings): void {
  if (settings.optional('DATABASE_URL') || holdsEmbeddedDatabase(dataFolder(settings))) return;
  const message = `There is no database in ${resolve(dataFolder(settings))}. Set CLAIMBOARD_DATA or DATABASE_URL.`;
  throw new Refusal('NO_DATABASE', message, 'notFound');
}

async function writeBackup({ get, actor, out }: Context, file: string): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  const handle = await open(draft, 'wx', 0o600);
  try {
    await get(AuditService).record(actor, { action: 'backup.create', subject: file });
    const summary = await backUp(get(DatabaseService), handle.createWriteStream({ flush: true }), out.progress);
    await rename(draft, file);
    await out.result(
      { file, ...summary },
      () => `Saved ${count(summary.rows)} rows of ${summary.tables} tables in ${file}.`,
    );
  } finally {
    await rm(draft, { force: true });
  }
}

export const backupCommands: CommandGroup = (cli) => {
  cli.program
    .command('backup <file>')
    .description('save the whole database in one file, while work goes on')
    .addHelpText('after', examples('backup monday.backup'))
    .action((file: string) => {
      if (existsSync(file)) throw new Refusal('FILE_EXISTS', `${file} exists already. Name a new file.`);
      refuseMissingDatabase(cli.settings);
      return cli.withCore(writeBackup)(file);
    });

  cli.program
    .command('restore <file>')
    .description('fill a new data folder or an empty database from a backup')
    .addHelpText('after', examples('restore monday.backup'))
    .action(async (file: string) => {
      const summary = await restore(cli.settings, file, cli.out.progress);
      await cli.withCore(async ({ get, actor, out }) => {
        await get(AuditService).record(actor, { action: 'backup.restore', subject: file, details: { ...summary } });
        const text = `Restored ${count(summary.rows)} rows as they stood at ${summary.takenAt}. Now run: claimboard verify`;
        await out.result(summary, () => text);
      })();
    });
};
