import { familyOf, liveClaims } from '../figures';
import { BOARDS, PROVIDERS } from '../region';
import { randomCode, randomDate, randomLine, randomMember, randomQuantity, randomSubmission } from '../services';
import { write837 } from '../write-x12';

const REFUSALS = /^(ALREADY_REVERSED|DENIED_CLAIM|AT_STATE|TOO_OLD_FOR_STATE|OVERTAKEN|ALREADY_VOIDED)$/;

const words = ({ control, member, frequency = '1', replaces = '', place, diagnosis, otherPaid, lines }) =>
  `${control} frequency ${frequency} ${replaces} for ${member.uci}, ${place} ${diagnosis} other ${otherPaid}: ` +
  lines.map((line) => Object.values(line).join(' ')).join('; ');

/** The providers' billing clerks. */
export class Billing {
  private readonly files = [];
  /** Accepted submissions, each with the versions that were sent and the claim numbers that came back. */
  private readonly accepted = [];
  private controls = 0;

  constructor(private readonly world) {}

  async sendFile() {
    const { random } = this.world;
    const [provider, { board }] = [random.pick(PROVIDERS), random.pick(BOARDS)];
    const earlier = this.accepted.filter((each) => each.provider === provider);
    const drafts = Array.from({ length: random.between(3, 9) }, () =>
      this.draft(this.world.choose(earlier, ({ versions }) => versions[0].control)),
    );
    // The report knows a submission by its control number.
    const entries = drafts.filter(
      ({ sent }, index) => drafts.findIndex((it) => it.sent.control === sent.control) === index,
    );
    const submissions = entries.map(({ sent }) => sent);
    const content = write837({ provider, board, date: this.world.today, control: ++this.controls, submissions });
    const id = await this.upload(provider, content);
    const { lines, problems } = await this.world.staff.get(`files/${id}/report`);
    const hadRefusals = problems.some(({ level, code }) => level === 'submission' && REFUSALS.test(code));
    this.files.push({ provider, content, id, hadRefusals });
    await this.world.look();
    for (const { kind, sent, history } of entries) {
      const about = ({ patientControlNumber }) => patientControlNumber === sent.control;
      const rejection = problems.find((problem) => about(problem) && problem.level === 'submission');
      // A void of what is already withdrawn comes back with no numbers.
      const numbers = lines.filter(about).flatMap((line) => line.claimNumber ?? []);
      this.world.note(
        rejection ? `${kind} rejected` : kind,
        `${provider.upi} to ${board}, ${words(sent)} -> ${rejection?.code ?? numbers}`,
      );
      if (rejection) expect([kind, rejection.code]).toEqual(expectedRejection(kind));
      else if (history)
        this.amend(
          history,
          sent,
          numbers,
          problems.some((each) => about(each) && each.code === 'WAITING'),
        );
      else this.accepted.push({ provider, versions: [sent], numbers });
    }
  }

  async sendSameFileAgain() {
    const file = this.world.random.pick(this.files);
    if (!file) return;
    this.world.note('same file', `file ${file.id}`);
    const before = this.world.rows;
    const id = await this.upload(file.provider, file.content);
    await this.world.look();
    expect(id).toBe(file.id);
    // Rejected submissions are tried again, and may now go through.
    if (!file.hadRefusals) this.world.expectUnchangedSince(before);
  }

  private upload(provider, content) {
    return this.world.providers.get(provider.upi).submit(content);
  }

  private draft(history) {
    const { random, today, members } = this.world;
    const fresh = randomSubmission(random, today, members, `S${++this.controls}`);
    const kinds = { original: 10, 'unknown member': 1, resent: 3, straggler: 2, replacement: 5, void: 1 };
    const kind = history ? random.weighted(Object.entries(kinds).map(([name, weight]) => [weight, name])) : 'original';
    const last = history?.versions.at(-1);
    const replaces = history && random.pick(history.numbers);
    switch (kind) {
      case 'unknown member':
        return { kind, sent: { ...fresh, member: { ...fresh.member, uci: '9999999' } } };
      case 'resent':
        return { kind, sent: { ...random.pick(history.versions), frequency: '1', replaces: undefined } };
      case 'straggler': {
        const late = { ...random.pick(last.lines), ...randomQuantity(random), control: fresh.lines[0].control };
        return { kind, sent: { ...fresh, member: last.member, lines: [late] } };
      }
      case 'replacement':
        return { kind, history, sent: { ...last, ...this.secondThoughts(last), frequency: '7', replaces } };
      case 'void':
        return { kind, history, sent: { ...last, frequency: '8', replaces } };
      default:
        return { kind, sent: fresh };
    }
  }

  private secondThoughts({ lines, control }) {
    const { random, today, members } = this.world;
    const target = random.pick(lines);
    const changing = (values) => ({ lines: lines.map((line) => (line === target ? { ...line, ...values } : line)) });
    return random.pick([
      () => ({}),
      () => changing(randomQuantity(random)),
      () => changing(randomQuantity(random)),
      () => changing(randomCode(random)),
      () => changing({ date: randomDate(random, today) }),
      () => ({ member: randomMember(random, members) }),
      () => ({ place: random.pick(['11', '53', '99']), diagnosis: 'F411' }),
      () => ({ otherPaid: random.between(0, 1200) }),
      () => ({ lines: [...lines, randomLine(random, today, `${control}N${++this.controls}`)] }),
      () => ({ lines: lines.length > 1 ? lines.filter((line) => line !== target) : lines }),
    ])();
  }

  /** A replacement or void stands for the whole submission, so no line that it leaves out may still pay, unless it waits for the state. */
  private amend(history, sent, numbers, waits) {
    const kept = sent.frequency === '8' ? [] : numbers.map(familyOf);
    const dropped = history.numbers.map(familyOf).filter((family) => !kept.includes(family));
    const stillLive = liveClaims(this.world.rows).filter((row) => dropped.includes(familyOf(row.claimNumber)));
    if (!waits) expect(stillLive).toEqual([]);
    this.world.touched(sent.control);
    history.versions.push(sent);
    history.numbers.push(...numbers);
  }
}

/** Only an unknown member, or a correction that the rules refuse, is cause for a rejection here. */
function expectedRejection(kind) {
  const changes = kind === 'replacement' || kind === 'void';
  return changes ? [kind, expect.stringMatching(REFUSALS)] : ['unknown member', expect.stringMatching(/UCI|MEMBER/)];
}
