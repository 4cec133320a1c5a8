import { everyPage } from '#database';
import { type Job, JOB_STATES, type JobFilter, JobRetryService, JobService } from '#jobs';
import { asText } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { choiceOption } from '../../options';
import type { TextColumn } from '../../table';

const COLUMNS: TextColumn<Job>[] = [
  ['Job', (job) => job.id],
  ['Kind', (job) => job.kind],
  ['State', (job) => job.state],
  ['Attempts', (job) => job.attempts, 'right'],
  ['Date', (job) => job.asOf],
  ['Board', (job) => job.board],
  ['Asked by', (job) => job.requestedBy],
];

function describeJob({ progress, refusal, ...job }: Job): string[] {
  const lines = [
    `Job ${job.id} (${job.kind}): ${job.state}.`,
    `Asked by ${job.requestedBy} at ${job.createdAt.toISOString()}, on the business date ${job.asOf}.`,
    `Attempts: ${job.attempts}`,
    progress && `${progress.label}: ${progress.done}${progress.total === null ? '' : ` of ${progress.total}`}`,
    job.finishedAt && `Ended at ${job.finishedAt.toISOString()}.`,
    refusal && `${refusal.code}: ${refusal.message}`,
    job.state === 'done' && 'Add --json to see its result.',
    job.state === 'failed' && `To try it again: claimboard jobs retry ${job.id}`,
  ];
  return lines.filter((line) => typeof line === 'string');
}

export const jobCommands: CommandGroup = (cli) => {
  const jobs = cli
    .group('jobs', 'uploads, weekly runs and other work that workers do')
    .addHelpText('after', examples('jobs list --state failed', 'jobs retry 0b1f6c52-7d0e-4a39-9c57-3e8a41d2f6b0'));
  const ofJob = (name: string, description: string) =>
    jobs.command(name).description(description).argument('<job>', 'the id of the job', asText);

  jobs
    .command('list')
    .description('jobs, newest first')
    .addOption(choiceOption('--state <state>', 'only those in this state', JOB_STATES))
    .option('--kind <kind>', 'only this kind, such as file.process or payments.cycle', asText)
    .action(
      cli.withCore(({ get, actor, out }, filter: JobFilter) => {
        const pages = everyPage((page) => get(JobService).list(actor, { ...filter, ...page }));
        return out.list(pages, COLUMNS, 'No jobs.');
      }),
    );

  ofJob('show', 'how a job stands, and why it was refused or failed').action(
    cli.withCore(async ({ get, actor, out }, id: string) => {
      const job = await get(JobService).get(actor, id);
      await out.result(job, () => describeJob(job));
    }),
  );

  ofJob('retry', 'queue a job that failed again').action(
    cli.withCore(async ({ get, actor, out }, id: string) => {
      const job = await get(JobRetryService).retry(actor, id);
      await out.result(job, () => [
        `Job ${job.id} is queued again, on its business date ${job.asOf}.`,
        'It runs while "claimboard serve" or "claimboard worker" is up.',
      ]);
    }),
  );
};
