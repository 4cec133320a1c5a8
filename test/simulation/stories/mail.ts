import { groups } from '../figures';
import { write834, write837 } from '../write-x12';
import { CLOSE } from './calendar';

/** Carries the submissions of all stories. Those that one provider made together and sends together share a file. */
export class Mail {
  private waiting = [];
  private files = 0;

  constructor(private readonly api) {}

  /** `answer` is given the lines and problems of the file's report that are about this submission. */
  post(letter: { biller; board; made; due; submission; answer }) {
    this.waiting.push(letter);
  }

  async deliver(turn) {
    const due = this.waiting.filter((letter) => Math.min(letter.due, CLOSE) <= turn);
    this.waiting = this.waiting.filter((letter) => !due.includes(letter));
    const files = groups(due, ({ biller, board, made, submission }) =>
      [made.order, biller.upi, board, Boolean(submission.stay)].join(' '),
    );
    // In an order that does not depend on which stories are played.
    for (const key of [...files.keys()].sort().reverse()) await this.send(files.get(key));
  }

  /** Sends an 834 at once, and gives what was wrong with it. */
  async enroll(change) {
    const id = await this.api.submit(write834({ ...change, control: ++this.files }));
    const { problems } = await this.api.get(`files/${id}/report`);
    return problems.filter(({ level }) => level !== 'warning');
  }

  private async send(letters) {
    const [{ biller, board, made }] = letters;
    const submissions = letters.map(({ submission }) => submission);
    const id = await this.api.submit(
      write837({ provider: biller, board, ...made, control: ++this.files, submissions }),
    );
    const { lines, problems } = await this.api.get(`files/${id}/report`);
    const broken = problems.find(({ level }) => level === 'interchange' || level === 'set');
    if (broken) throw new Error(`A whole file was rejected: ${broken.message}`);
    for (const { submission, answer } of letters) {
      const about = ({ patientControlNumber }) => patientControlNumber === submission.control;
      answer({ lines: lines.filter(about), problems: problems.filter(about) });
    }
  }
}
