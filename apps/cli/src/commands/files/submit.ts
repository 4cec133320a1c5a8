import { worksAtOnce } from '#database';
import { FileIntakeService, FileQueryService, PipelineSlot, type SubmittedFile } from '#intake';
import { sideBySide } from '#kernel';
import { openFileSource } from '#bytes';
import { sourceStack } from '#logging';
import { type CommandGroup, type Context, examples } from '../../cli';
import { asRefusal } from '../../failure';
import { outOption } from '../../options';
import { printable } from '../../table';
import { describeFile, writeAnswers } from './file-output';

interface Failure {
  code: string;
  message: string;
}

/** `error` is set for a file that could not be read, stored or finished. */
type Outcome = { path: string; written: string[] } & (SubmittedFile | { error: Failure });

/** One in each stage of a `PipelineSlot`, and one whose answers are being written out. */
const FILES_AT_ONCE = 4;

export const submitCommand: CommandGroup = (cli) => {
  cli.program
    .command('submit')
    .description('take in X12 files and answer them; exit 1 if an interchange or a set is rejected')
    .argument('<files...>', 'X12 files, or zips or gzips of such files')
    .addOption(outOption('write the answers (TA1, 999, 997, 277CA, 271, 278) here'))
    .addHelpText('after', examples('submit week.837 --out out', 'submit inbox/* --out out --as-of 2026-11-02'))
    .action(
      cli.withCore(async (context, paths: string[], { out: folder }: { out?: string }) => {
        const files: Outcome[] = [];
        let slot: PipelineSlot | undefined;
        const inItsSlot = (path: string) => submit(context, path, folder, (slot = new PipelineSlot(slot)));
        for await (const file of sideBySide(paths, worksAtOnce(cli.settings, FILES_AT_ONCE), inItsSlot))
          files.push(file);
        const failure = files.map(failureOf).find(Boolean);
        if (failure) context.out.exitCode = 1;
        await context.out.result({ ...failure, files }, () => files.map(describe).join('\n\n'));
      }),
    );
};

/** One file's failure never keeps the next from being taken. */
async function submit(
  context: Context,
  path: string,
  folder: string | undefined,
  slot: PipelineSlot,
): Promise<Outcome> {
  const { get, actor, out } = context;
  try {
    await slot.enter('store');
    const source = await openFileSource(path);
    const upload = { name: path, size: source.size, content: source.read(0, source.size) };
    const file = await get(FileIntakeService).submit(actor, upload, { progress: out.progress, slot });
    return { path, ...file, written: folder ? await writeAnswers(get(FileQueryService), actor, file, folder) : [] };
  } catch (error) {
    const { code, message, kind } = asRefusal(error);
    const unfinished = code === 'FAILED' || kind === 'unavailable';
    if (unfinished && process.env.CLAIMBOARD_DEBUG) out.note(sourceStack((error as Error).stack));
    const advice = unfinished ? ' Submitting the file again is safe, and finishes it.' : '';
    return { path, error: { code, message: message + advice }, written: [] };
  } finally {
    slot.end();
  }
}

function failureOf(outcome: Outcome): Failure | undefined {
  if ('error' in outcome) return outcome.error;
  if (outcome.accepted) return undefined;
  const cause = outcome.problems.find(({ level }) => level === 'interchange' || level === 'set');
  return { code: outcome.refusal?.code ?? 'FILE_REJECTED', message: cause?.message ?? 'The file was rejected.' };
}

function describe(outcome: Outcome): string {
  if ('error' in outcome) return printable(`${outcome.path}: ${outcome.error.message} (${outcome.error.code})`);
  const repeat = outcome.repeat ? ['It was sent before. No claim was made twice.'] : [];
  const [title = '', ...rest] = describeFile({ ...outcome, name: outcome.path }, outcome.written);
  return [title, ...repeat, ...rest].join('\n');
}
