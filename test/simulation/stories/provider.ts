import { familyOf } from '../figures';
import { receiveVersion, rightValues, unmended } from './chart';
import { BIRTH_DATE, memberOf } from './contract';
import { accountFor, payersOf } from './insurers';
import { isDuplicate } from './story';

export const [ORIGINAL, REPLACEMENT, VOID] = ['1', '7', '8'];

const newLine = (name, bill, sent) => ({ name, bill, sent, received: null, mendedByStaff: {} });

export function outcomeWords(lines, rejection) {
  const words = ({ claimNumber, outcome, reason, net }) =>
    [claimNumber, outcome, reason, net].filter(Boolean).join(' ');
  return rejection ? `rejected as ${rejection.code}` : `accepted: ${lines.map(words).join('; ')}`;
}

/** A provider's billing system. It knows what it sent and what the reports said, and never what a claim should pay. */
export class Provider {
  constructor(private readonly story) {}

  /** `numbering` is how lines get control numbers: `fixed`, by `position`, or `none`. A `silent` bill omits what others paid. */
  open(values, { numbering = 'fixed', birthDate = BIRTH_DATE, silent = false } = {}) {
    const { county, bills } = this.story;
    const name = county.now.turn + (county.round ? `R${county.round}` : '');
    const bill = {
      name: `B${name}`,
      control: `B${name}`,
      numbering,
      birthDate,
      silent,
      claimNumbers: [],
      waiting: [],
      lines: [],
    };
    bill.lines = values.map((sent, index) => newLine(`${bill.name}L${index + 1}`, bill, sent));
    bills.push(bill);
    return bill;
  }

  /** Puts right the line's values, or the client of its whole bill. */
  mend(line, fields) {
    const { lines, numbering } = line.bill;
    const right = rightValues(line.sent.visits);
    if (fields.includes('uci')) for (const each of lines) each.sent = { ...each.sent, uci: right.uci };
    const mended = fields.includes('units') ? [...fields, 'billed'] : fields;
    // Nothing ties a line with no lasting number to its old date, so staff's values cannot be asked to follow it.
    const whole = numbering !== 'fixed' && fields.includes('date');
    for (const field of whole ? ['date', 'modifier', 'units', 'billed'] : mended)
      line.sent = { ...line.sent, [field]: right[field] };
  }

  /** Takes a line off its bill, which is voided if that was its last. */
  drop(line, options) {
    const { bill } = line;
    if (bill.lines.length === 1) return this.void(bill, options);
    bill.lines = bill.lines.filter((each) => each !== line);
    this.send(bill, REPLACEMENT, options);
  }

  void(bill, options) {
    bill.voided = true;
    this.send(bill, VOID, options);
  }

  /**
   * `why` opens the journal's sentence. `names` is the claim number for REF*F8, and `mistyped` says that it is another
   * bill's. `lines` are those listed. `delay` is in turns.
   */
  send(bill, frequency, { why, names = undefined, mistyped = false, lines = bill.lines, delay = 0, amends = false }) {
    const { story } = this;
    const versions = lines.map((line) => {
      const numbers = { fixed: line.name, position: `L${bill.lines.indexOf(line) + 1}`, none: null };
      return { line, values: line.sent, control: numbers[bill.numbering] };
    });
    const submission = {
      ...{
        name: `S${story.county.now.order}`,
        made: story.county.now,
        control: bill.control,
        birthDate: bill.birthDate,
        silent: bill.silent,
        misstated: frequency === REPLACEMENT ? bill.misstated : undefined,
      },
      ...{ bill, frequency, versions, mistyped, amends, unlisted: bill.lines.filter((line) => !lines.includes(line)) },
      names: names ?? (frequency === ORIGINAL ? undefined : bill.claimNumbers[0]),
    };
    if (frequency !== ORIGINAL) Object.assign(bill, { lastChange: submission, rejection: null });
    story.submissions.push(submission);
    const kind = { [ORIGINAL]: 'original', [REPLACEMENT]: 'replacement', [VOID]: 'void' }[frequency];
    const heading = [
      `${kind} ${bill.control}`,
      submission.names && `with ${mistyped ? 'the mistyped ' : ''}REF*F8 ${submission.names}`,
      bill.birthDate !== BIRTH_DATE && 'with a wrong birth date',
      bill.silent && 'not saying what the primary paid',
      delay > 0 && 'in a file that is delayed',
    ];
    const listed = versions.map(({ values, control }) => {
      return `\n         ${control ?? 'no number'}: ${story.words(values)} (${values.visits.map(({ name }) => name).join(' and ')})`;
    });
    story.tell(`The provider ${why}: ${heading.filter(Boolean).join(', ')}.${listed.join('')}`);
    this.transmit(submission, delay);
  }

  transmit(submission, delay = 0) {
    const { county, biller, place, home, policy } = this.story;
    const { practitioner, ...particulars } = this.story.particularsFrom(biller, submission.misstated);
    const { made, control, versions, birthDate, frequency, names, silent } = submission;
    const lines = versions.map(({ values, control: number }) => ({
      ...values,
      modifier: policy?.reversesModifiers ? values.modifier.split(' ').reverse().join(' ') : values.modifier,
      practitioner,
      control: number,
      decisions: silent ? [] : accountFor(values).decisions,
    }));
    const member = { ...memberOf(lines[0].uci), birth_date: birthDate };
    county.mail.post({
      ...{
        biller,
        board: home.board,
        made,
        due: county.now.turn + delay,
        answer: (report) => this.read(submission, report),
      },
      submission: {
        control: `P${place}${control}`,
        member,
        ...particulars,
        diagnosis: 'F329',
        payers: payersOf(lines).map((payer) => (silent ? { id: payer.id } : payer)),
        lines,
        frequency,
        replaces: names,
      },
    });
  }

  private read(submission, { lines, problems }) {
    const { bill, frequency, made, arrived } = submission;
    submission.arrived = true;
    const rejection = problems.find(({ level }) => level === 'submission');
    const what =
      made === this.story.county.now ? 'It' : `The file of ${made.date.slice(5)} comes, and ${submission.control}`;
    this.story.tell(`  ${what} is ${outcomeWords(lines, rejection)}.`);

    if (rejection && frequency === ORIGINAL)
      this.story.findings.push(`STUCK: an original was rejected: ${rejection.message}`);
    else if (rejection && !arrived && submission === bill.lastChange) bill.rejection = rejection;
    if (rejection) return;
    if (frequency === ORIGINAL && bill.claimNumbers.length > 0) return this.readCopy(submission, lines);

    if (frequency === ORIGINAL && submission.silent && lines.some(({ outcome }) => !/held|denied/.test(outcome)))
      this.story.findings.push(`HOLD_LOST: ${submission.control} does not say what the primary paid, and is not held`);
    const stands = !submission.mistyped && !(bill.applied > made.order);
    if (stands) bill.applied = made.order;
    const numbers = lines.map(({ claimNumber }) => claimNumber);
    if (problems.some(({ code }) => code === 'WAITING'))
      bill.waiting.push({ submission, stands, numbers, problems, made: [] });
    else this.accept({ submission, stands, numbers, problems });
  }

  private accept({ submission, stands, numbers, problems }) {
    if (submission.frequency === VOID) return this.readVoid(submission, problems);
    for (const [index, { line, values }] of submission.versions.entries()) {
      const claimNumber = numbers[index];
      if (stands) this.apply(line, values, claimNumber);
      else if (!this.story.lines.has(familyOf(claimNumber))) this.story.lines.set(familyOf(claimNumber), line);
    }
  }

  /** Asks after the changes that waited for the state. No report names the claims that they made. */
  async askAfterWaiting() {
    const { story } = this;
    for (const bill of story.bills.filter(({ waiting }) => waiting.length > 0)) {
      const rows = await story.rows();
      for (const { submission, made } of bill.waiting) {
        for (const [index, version] of submission.versions.entries()) {
          made[index] ??= this.claimMadeFor(version, submission, rows);
        }
      }
      const { changeWaiting } = await story.county.api.get(`claims/${bill.waiting.at(-1).numbers[0]}`);
      if (changeWaiting) continue;
      story.tell(`What waited of ${bill.control} waits no longer.`);
      for (const { made, ...change } of bill.waiting.splice(0)) {
        const numbers = change.submission.versions.map(
          ({ line }, index) => made[index] ?? (line.family ? `${line.family}0` : change.numbers[index]),
        );
        this.accept({ ...change, numbers });
      }
    }
  }

  private claimMadeFor({ line, values, control }, submission, rows) {
    const { lines, place } = this.story;
    const fits = (field, value) => [values[field], line.mendedByStaff[field]].includes(value);
    const row = rows
      .filter(
        (each) =>
          !lines.has(familyOf(each.claimNumber)) && each.patientControlNumber === `P${place}${submission.control}`,
      )
      .filter((each) => each.lineControlNumber === control && fits('uci', each.uci) && fits('date', each.serviceDate))
      .toSorted((a, b) => a.claimNumber.localeCompare(b.claimNumber))[0];
    if (row) lines.set(familyOf(row.claimNumber), line);
    return row?.claimNumber;
  }

  private apply(line, values, claimNumber) {
    const { bill, received } = line;
    const lostItsThread =
      bill.numbering !== 'fixed' && received && received.date !== values.date && line.family !== familyOf(claimNumber);
    if (lostItsThread) {
      line.mendedByStaff = {};
      this.story.endHolds(line);
    }
    receiveVersion(this.story, line, values);
    this.story.follow(line, claimNumber);
    bill.claimNumbers.push(claimNumber);
  }

  /** A copy is forgotten, unless it is paid where the line itself stands denied as a duplicate. */
  private readCopy({ bill, versions, amends, control, made }, reported) {
    const { story } = this;
    const name = `${bill.name}C${story.lines.size}`;
    const claimNumbers = reported.map(({ claimNumber }) => claimNumber);
    const copy = {
      ...bill,
      name,
      control,
      claimNumbers,
      applied: made.order,
      voided: false,
      rejection: null,
      misstated: undefined,
      waiting: [],
    };
    const takesOver = versions.some(
      ({ line }, index) => reported[index].outcome !== 'denied' && isDuplicate(story.claimOf(line)),
    );
    copy.lines = versions.map(({ line, values }, index) => ({
      ...newLine(`${name}L${index + 1}`, copy, values),
      ...{ received: values, copyOf: takesOver ? null : line, amends },
    }));
    copy.lines.forEach((line, index) => story.follow(line, claimNumbers[index]));
    if (takesOver) story.bills.push(copy);
  }

  /** A biller who voids one line believes that the others stand, until a warning names them. */
  private readVoid({ bill, unlisted }, problems) {
    const isNamed = ({ family }) => problems.some(({ message }) => message.includes(family));
    if (unlisted.length === 0 || unlisted.some(isNamed)) return;
    Object.assign(bill, { voided: false, lines: unlisted });
  }

  /** Sends one thing that is still outstanding at the close, and says whether there was any. */
  catchUp() {
    const { story } = this;
    const rejected = story.bills.find((bill) => bill.rejection);
    if (rejected?.triedAgain) {
      story.findings.push(`STUCK: the provider cannot change ${rejected.control}: ${rejected.rejection.message}`);
      rejected.rejection = null;
      return this.catchUp();
    }
    // Staff can change a claim's units, but not what another payer decided about them.
    const isInsured = story.insurers.length > 0;
    const notGiven = story.openLines.find(({ sent }) =>
      sent.visits.some(({ given, refused }) => !given && (isInsured || !refused)),
    );
    const silent = story.openBills.find((bill) => bill.silent);
    const misstated = story.openBills.find((bill) => bill.misstated);
    const short =
      isInsured && story.openLines.find((line) => line.added?.some((visit) => !line.sent.visits.includes(visit)));
    const twice = isInsured && story.openLines.find(({ addedTo }) => addedTo);
    const wrong = story.openLines.find((line) => unmended(line, line.sent).length > 0);
    const unbilled = story.visits.find(
      (visit) => visit.given && (visit.askedFor || story.linesFor(visit).length === 0),
    );
    if (rejected) {
      rejected.triedAgain = true;
      this.send(rejected, rejected.voided ? VOID : REPLACEMENT, { why: 'tries again after the rejection' });
    } else if (notGiven) this.drop(notGiven, { why: 'withdraws a visit that never was' });
    else if (silent) this.tellOfPrimary(silent);
    else if (misstated) this.mendParticulars(misstated);
    else if (twice) this.drop(twice, { why: 'withdraws a straggler that another line now bills' });
    else if (short) {
      const visits = short.added;
      Object.assign(short, { sent: { visits, ...rightValues(visits) }, added: null });
      this.send(short.bill, REPLACEMENT, { why: 'bills the whole day on one line' });
    } else if (wrong) {
      const fields = unmended(wrong, wrong.sent);
      this.mend(wrong, fields);
      this.send(wrong.bill, REPLACEMENT, { why: `mends its ${fieldWords(fields)}` });
    } else if (unbilled) {
      unbilled.askedFor = false;
      this.send(this.open([{ visits: [unbilled], ...rightValues([unbilled]) }]), ORIGINAL, {
        why: 'bills a visit anew',
      });
    }
    return [rejected, notGiven, silent, misstated, twice, short, wrong, unbilled].some(Boolean);
  }

  mendParticulars(bill) {
    const why = `mends the ${Object.keys(bill.misstated)}`;
    bill.misstated = undefined;
    this.send(bill, REPLACEMENT, { why });
  }

  tellOfPrimary(bill) {
    bill.silent = false;
    this.send(bill, REPLACEMENT, { why: 'says what the primary paid' });
  }
}

export const fieldWords = (fields) =>
  fields.map((field) => ({ uci: 'client', billed: 'charge' })[field] ?? field).join(' and ');
