import { groups } from '../figures';
import { write837 } from '../write-x12';
import { CLOSE } from './calendar';
import { BOARD } from './contract';

/** Carries the submissions of all stories. Those that one provider made together and sends together share a file. */
export class Mail {
  private waiting = [];
  private files = 0;

  constructor(private readonly api) {}

  /** `answer` is given the lines and problems of the file's report that are about this submission. */
  post(letter: { biller; made; due; submission; answer }) {
    this.waiting.push(letter);
  }

  async deliver(turn) {
    const due = this.waiting.filter((letter) => Math.min(letter.due, CLOSE) <= turn);
    this.waiting = this.waiting.filter((letter) => !due.includes(letter));
    const files = groups(due, ({ biller, made }) => `${made.order} ${biller.upi}`);
    // In an order that does not depend on which stories are played.
    for (const key of [...files.keys()].sort().reverse()) await this.send(files.get(key));
  }

  private async send(letters) {
    const [{ biller, made }] = letters;
    const submissions = letters.map(({ submission }) => submission);
    const id = await this.api.submit(
      write837({ provider: biller, board: BOARD, ...made, control: ++this.files, submissions }),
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
