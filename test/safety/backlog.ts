import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WorkerService } from '#jobs';
import { Api } from '../simulation/api';
import { Random } from '../simulation/random';
import { BOARDS, membersOf, PROVIDERS, referenceFiles } from '../simulation/region';
import { randomSubmission } from '../simulation/services';
import { auditorOf } from '../simulation/world';
import { write837 } from '../simulation/write-x12';
import { Office } from '../support/office';
import { launch } from '../support/processes';
import { Tripwire } from './tripwire';

export const SEED = Number(process.env.SAFETY_SEED ?? 1);
export const RECEIVED = '2026-06-15';

/** An office with no worker of its own and a tripwire on its database, and the submissions that wait for it. */
export class Backlog {
  office;
  staff;
  tripwire;
  /** The same for every backlog of one size: for each provider, two for each member. */
  submissions;

  static async open(memberCount, settings = {}) {
    const backlog = new Backlog();
    const office = (backlog.office = (await Office.open(settings)).on(RECEIVED));
    await office.get(WorkerService).stop();
    backlog.staff = new Api(await office.as(['admin', 'finance']));

    const random = new Random(SEED);
    const members = membersOf(memberCount + 1).slice(0, -1);
    const boards = BOARDS.map((board) => ({ ...board, check_numbers: 'sequence' }));
    for (const [kind, content] of referenceFiles(random, members, boards))
      await backlog.staff.upload(`imports/${kind}`, content);
    const submissionOf = (member, control) => ({ ...randomSubmission(random, RECEIVED, members, control), member });
    backlog.submissions = PROVIDERS.map(({ upi }) =>
      members.flatMap((member) => ['A', 'B'].map((letter) => submissionOf(member, `${upi}${letter}${member.uci}`))),
    );
    backlog.tripwire = await Tripwire.lay(office.environment.DATABASE_URL);
    return backlog;
  }

  get out() {
    return join(this.office.folder, 'out');
  }

  /** One file, with an interchange for each provider. Gives its path. */
  file(name, submissions = this.submissions) {
    const interchange = (provider, index) =>
      write837({ provider, board: '25B', date: RECEIVED, control: index + 1, submissions: submissions[index] });
    return this.office.write(name, PROVIDERS.map(interchange).join(''));
  }

  /** A real process on this office's database and date. `name` is what PostgreSQL knows it by. */
  launch(words, name = 'command') {
    const { environment, clock } = this.office;
    const DATABASE_URL = `${environment.DATABASE_URL}?application_name=${name}`;
    return launch([...words, '--as-of', clock.today(), '--json'], { ...environment, DATABASE_URL });
  }

  /** Closes the books and has them audited. Gives them without the numbers that a crash may skip. */
  async outcome() {
    await this.office.run('remit', '--out', this.out);
    await this.office.run('medicaid', 'extract', '--out', this.out);
    const { books, findings } = await (await auditorOf(this.office)).close();
    expect(findings).toEqual([]);
    expect((await this.office.run('verify')).findings).toEqual([]);

    const written = (extension) => readdirSync(this.out).filter((name) => name.endsWith(extension));
    const texts = written('.835').map((name) => readFileSync(join(this.out, name), 'utf8'));
    expect(texts.sort()).toEqual(books.remittances.map(({ text }) => text).sort());
    const withoutNumbers = (row) =>
      JSON.stringify({ ...row, claimNumber: row.claimNumber.at(-1), checkNumber: undefined });
    return {
      rows: books.rows,
      ledger: books.rows.map(withoutNumbers).sort(),
      payments: books.remittances.map(({ board, upi, amount }) => `${board} ${upi} ${amount}`).sort(),
      claimedFromState: books.extracts.flatMap(({ claims }) => claims).length,
    };
  }

  async close() {
    await this.tripwire.close();
    await this.office.close();
  }
}
