import { unique } from '../figures';
import { isOwed, isPlace, rightValues, serviceOf, wrongFields } from './chart';
import { BIRTH_DATE, PRICE } from './contract';
import { insure, insuredWords } from './insurers';
import { fieldWords, ORIGINAL, REPLACEMENT } from './provider';
import { isDuplicate, isPayable } from './story';

// What a provider's billers do. A step has a weight, the `targets` that it suits just now, and its `play` on one of them.

const otherThan = (value, values, dice) => dice.pick(values.filter((each) => each !== value));
const priced = (units) => ({ units, billed: units * PRICE });
const isRight = ({ sent }) => wrongFields(sent).length === 0 && sent.visits.every(isOwed);
const delayOf = ({ dice, how }) => (how.send ? (how.send === 'late' ? 3 : 0) : dice.pick([0, 0, 0, 0, 0, 0, 3, 8]));

/** Only a bill that has been answered has a claim number for REF*F8. */
export const answered = (story) => story.openBills.filter((bill) => bill.claimNumbers.length > 0);
const answeredLines = (story) => answered(story).flatMap((bill) => bill.lines);
export const isSettled = (story, bill) =>
  !bill.rejection && bill.waiting.length === 0 && story.submissions.every((each) => each.bill !== bill || each.arrived);
const allPay = (story, bill) => isSettled(story, bill) && bill.lines.every((line) => isPayable(story.claimOf(line)));

/** How a replacement or void goes out: on time, late, or naming a claim of a bill with which it has no day in common. */
function dispatch({ story, dice, how }, bill, why) {
  const dayOf = ({ uci, date }) => `${uci} ${date}`;
  const daysOf = (own) => [
    ...story.submissions
      .filter((each) => each.bill.control === own.control || each.bill === own)
      .flatMap(({ versions }) => versions.map(({ values }) => dayOf(values))),
    ...own.lines.flatMap(({ sent }) => [sent, ...sent.visits].map(dayOf)),
    ...story.claims.filter(({ line }) => line.bill === own).map(dayOf),
  ];
  const days = daysOf(bill);
  const stranger = dice.favorite(answered(story).filter((other) => !daysOf(other).some((day) => days.includes(day))));
  if ((how.send ? how.send === 'mistyped' : dice.chance(20)) && stranger)
    return { why, names: stranger.claimNumbers[0], mistyped: true };
  return { why, delay: delayOf({ dice, how }), names: dice.pick(bill.claimNumbers) };
}

/** Under policies, a further visit of a day is as often another procedure as the `usual` one. */
function codesOf({ story, dice, how }, index, usual) {
  const varies = story.policy && !how.lines;
  const modifiers = varies ? dice.pick(['HE', 'HE', 'HE', 'GT HE', 'HQ']) : how.lines || dice.chance(92) ? 'HE' : 'HQ';
  const drawn = varies && (!usual || dice.chance(55)) ? dice.pick(['A', 'A', 'B', 'C']) : undefined;
  return {
    procedure: story.procedures[how.letters?.[index] ?? drawn] ?? usual ?? story.procedures.A,
    modifier: how.modifiers?.[index] ?? modifiers,
  };
}

function newVisit(cast, index, { uci, date, procedure = undefined }) {
  const { story, dice, how } = cast;
  const name = `V${story.county.now.turn}${'abc'[index]}`;
  const codes = codesOf(cast, index, procedure);
  const given = how.lines ? how.lines[index] !== 'never given' : dice.chance(85);
  const units = dice.between(2, 6);
  const visit = { name, uci, date, ...codes, units, given, insured: insure(story.insurers, units, dice) };
  story.visits.push(visit);
  story.tell(`${name} is ${story.words(visit)}${given ? '' : ', but was never given'}.${insuredWords(visit)}`);
  return visit;
}

function mistakesIn({ date, modifier, units }, { story, dice }, wanted) {
  const mistakes = {
    'too many units': priced(units + dice.between(2, 6)),
    'too few units': priced(units - 1),
    'low charge': { billed: units * 900 },
    'no charge': { billed: 0 },
    modifier: { modifier: modifier === 'HE' ? 'HQ' : 'HE' },
    date: { date: otherThan(date, story.days, dice) },
  };
  if (wanted) return mistakes[wanted];
  const weights = { none: 12, 'too many units': 5, 'too few units': 1, 'low charge': 1, 'no charge': 1, modifier: 2 };
  const drawn = dice.weighted(Object.entries(weights).map(([name, weight]) => [weight, name]));
  return { ...mistakes[drawn], ...(dice.chance(18) && mistakes.date) };
}

function billVisits(cast, visits, why) {
  const { story, provider, dice, how } = cast;
  const slips = (percent) => !how.lines && dice.chance(percent);
  const uci = slips(10) ? otherThan(visits[0].uci, story.clients, dice) : visits[0].uci;
  const values = visits.map((visit, index) => ({
    visits: [visit],
    ...rightValues([visit]),
    ...mistakesIn(visit, cast, how.lines?.[index]),
    uci,
  }));
  const drawn = how.numbering ?? dice.pick(['fixed', 'fixed', 'position', 'position', 'none']);
  // Only a lasting number can tell twins apart.
  const hasTwins = unique(values.map((each) => story.words(each))).length < values.length;
  const numbering = hasTwins ? 'fixed' : drawn;
  const birthDate = (how.wrongBirthDate ?? slips(8)) ? '1980-04-13' : BIRTH_DATE;
  const silent = story.insurers.length > 0 && (how.silent ?? slips(12));
  const bill = provider.open(values, { numbering, birthDate, silent });
  provider.send(bill, ORIGINAL, { why, delay: story.bills.length > 1 ? delayOf(cast) : 0 });
}

export const PROVIDER_STEPS = {
  bill: {
    weight: 1,
    targets: (story) => (story.visits.length < story.mostVisits ? [{ name: 'new' }] : []),
    play(cast) {
      const { story, dice, how } = cast;
      const uci = story.clients[how.client ?? (how.lines || dice.chance(75) ? 0 : 1)];
      const days = dice.shuffled(story.days);
      const sharesDay = () => how.oneDay ?? (!how.lines && dice.chance(story.policy ? 45 : 10));
      // Of three lines, the spec does not say which bears what a payer paid above another's allowed amount.
      const most = story.insurers.includes('by claim') ? 2 : 3;
      const visits = Array.from({ length: how.lines?.length ?? dice.pick([1, 1, 2, most]) }, (_, index) =>
        newVisit(cast, index, { uci, date: days[sharesDay() ? 0 : index] }),
      );
      billVisits(cast, visits, 'bills');
    },
  },
  'bill a straggler': {
    weight: 4,
    targets: (story) => (story.visits.length < story.mostVisits ? story.openLines : []),
    play: (cast, { sent }) => billVisits(cast, [newVisit(cast, 0, sent)], 'bills another visit of that day'),
  },
  'bill a service that bears on a conflict': {
    weight: 14,
    targets: (story) =>
      story.visits.length < story.mostVisits
        ? story.openLines.flatMap(({ name, sent }) =>
            (story.policy?.conflicts ?? [])
              .flatMap(({ letter, others }) =>
                story.letterOf(sent.procedure) === letter
                  ? others
                  : others.includes(story.letterOf(sent.procedure))
                    ? [letter]
                    : [],
              )
              .map((letter) => ({ name: name + letter, sent, letter })),
          )
        : [],
    play(cast, { sent, letter }) {
      const visit = newVisit({ ...cast, how: { ...cast.how, letters: [letter] } }, 0, sent);
      billVisits(cast, [visit], 'bills another service of that day');
    },
  },
  'mend by replacement': {
    weight: 6,
    targets: (story) => answeredLines(story).filter(({ sent }) => wrongFields(sent).length > 0),
    play(cast, line) {
      const { provider, dice } = cast;
      const wrong = wrongFields(line.sent);
      const fields = dice.chance(50) ? wrong : [dice.pick(wrong)];
      provider.mend(line, fields);
      provider.send(line.bill, REPLACEMENT, dispatch(cast, line.bill, `mends its ${fieldWords(fields)}`));
    },
  },
  'mend by another original': {
    weight: 3,
    targets: (story) =>
      answeredLines(story).filter(({ sent, bill }) => {
        const wrong = wrongFields(sent);
        const inPlace = bill.lines.every((line) => !wrongFields(line.sent).some(isPlace) && line.sent.billed > 0);
        return wrong.length > 0 && inPlace && sent.visits.every(isOwed) && allPay(story, bill);
      }),
    play({ provider, dice, how }, line) {
      const { bill } = line;
      const fields = wrongFields(line.sent);
      provider.mend(line, fields);
      const names = bill.numbering === 'none' || (how.names ?? dice.chance(50)) ? bill.claimNumbers[0] : undefined;
      provider.send(bill, ORIGINAL, {
        why: `mends its ${fieldWords(fields)}, but forgets frequency 7`,
        names,
        amends: true,
      });
    },
  },
  'bill the charge that was left at 0.00': {
    weight: 6,
    targets: (story) =>
      answered(story).filter((bill) => {
        const [line, ...others] = bill.lines;
        const untouched = allPay(story, bill) && story.claimOf(line).billed === 0;
        return others.length === 0 && untouched && line.sent.billed === 0 && line.sent.visits.every(isOwed);
      }),
    play({ provider }, bill) {
      const { visits } = bill.lines[0].sent;
      bill.voided = true;
      provider.send(provider.open([{ visits, ...rightValues(visits) }]), ORIGINAL, {
        why: 'bills the real charge as a new claim',
      });
    },
  },
  'mend the birth date': {
    weight: 2,
    targets: (story) => answered(story).filter(({ birthDate }) => birthDate !== BIRTH_DATE),
    play(cast, bill) {
      const { provider } = cast;
      bill.birthDate = BIRTH_DATE;
      provider.send(bill, REPLACEMENT, dispatch(cast, bill, 'mends the birth date'));
    },
  },
  'say what the primary paid': {
    weight: 4,
    targets: (story) => answered(story).filter(({ silent }) => silent),
    play: ({ provider }, bill) => provider.tellOfPrimary(bill),
  },
  'raise the charge': {
    weight: 3,
    targets: answered,
    play(cast, bill) {
      const { story, provider, dice, how } = cast;
      const options = dispatch(cast, bill, 'raises its charges');
      for (const line of bill.lines)
        if (line.sent.billed > 0) line.sent = { ...line.sent, billed: line.sent.billed + 400 };
      const renames = !how.send && dice.chance(30) && isSettled(story, bill) && !options.mistyped;
      if (renames) bill.control += 'N';
      provider.send(bill, REPLACEMENT, renames ? { ...options, delay: 0 } : options);
    },
  },
  'replace with wrong units': {
    weight: 2,
    targets: answeredLines,
    play(cast, line) {
      const { provider, dice, how } = cast;
      line.sent = { ...line.sent, ...priced(Math.max(1, line.sent.units + (how.more ?? dice.pick([-1, 2, 3, 4])))) };
      provider.send(line.bill, REPLACEMENT, dispatch(cast, line.bill, 'changes the units by mistake'));
    },
  },
  'add a straggler by replacement': {
    weight: 4,
    targets: (story) =>
      answeredLines(story).flatMap((line) =>
        answeredLines(story)
          .filter((late) => [line, late].every((each) => isRight(each) && isSettled(story, each.bill)))
          .filter((late) => isPayable(story.claimOf(line)) && isDuplicate(story.claimOf(late)))
          .filter(
            ({ sent }) =>
              serviceOf(sent) === serviceOf(line.sent) &&
              sent.visits.every((visit) => story.linesFor(visit).length === 1),
          )
          .map((late) => ({ name: `${line.name} ${late.name}`, line, late })),
      ),
    play(cast, { line, late }) {
      const { provider } = cast;
      const visits = [...line.sent.visits, ...late.sent.visits];
      line.sent = { visits, ...rightValues(visits) };
      late.addedTo = line;
      provider.send(line.bill, REPLACEMENT, dispatch(cast, line.bill, 'adds the denied straggler to the first line'));
    },
  },
  'drop a line': {
    weight: 5,
    targets: (story) => answeredLines(story).filter(({ sent, addedTo }) => addedTo || !sent.visits[0].given),
    play(cast, line) {
      const { provider } = cast;
      provider.drop(line, dispatch(cast, line.bill, `withdraws ${line.sent.visits[0].name}`));
    },
  },
  'void one line of several': {
    weight: 3,
    targets: (story) =>
      answeredLines(story).filter(({ sent, bill }) => {
        const allCharged = bill.lines.every((line) => story.claimOf(line)?.billed > 0);
        return !sent.visits[0].given && bill.lines.length > 1 && allPay(story, bill) && allCharged;
      }),
    play({ story, provider }, line) {
      provider.void(line.bill, {
        why: 'means to void one line only',
        lines: [line],
        names: story.claimOf(line).claimNumber,
      });
    },
  },
  void: {
    weight: 1,
    targets: answered,
    play(cast, bill) {
      const { provider } = cast;
      provider.void(bill, dispatch(cast, bill, 'voids a bill, to start afresh'));
    },
  },
  'bill what was voided': {
    weight: 3,
    targets: (story) => story.visits.filter((visit) => isOwed(visit) && story.linesFor(visit).length === 0),
    play: (cast, visit) => billVisits(cast, [visit], 'bills a visit anew'),
  },
  'bill again under new numbers': {
    weight: 2,
    targets: (story) =>
      answeredLines(story).filter(
        (line) =>
          line.sent.visits.length === 1 && !(isPayable(story.claimOf(line)) && story.claimOf(line).processing === 'P'),
      ),
    play(cast, { sent }) {
      const { provider } = cast;
      provider.send(provider.open([sent]), ORIGINAL, {
        why: 'has seen no money, and bills a line again',
        delay: delayOf(cast),
      });
    },
  },
  resend: {
    weight: 1,
    targets: (story) => answered(story).filter((bill) => isSettled(story, bill)),
    play(cast, bill) {
      const { provider } = cast;
      provider.send(bill, ORIGINAL, { why: 'sends a bill again', delay: delayOf(cast) });
    },
  },
  'transmit an old file again': {
    weight: 2,
    targets: (story) =>
      story.submissions.filter(({ arrived, mistyped, unlisted }) => arrived && !mistyped && unlisted.length === 0),
    play({ story, provider }, submission) {
      story.tell(`The provider transmits its file of ${submission.made.date.slice(5)} again, in a new envelope.`);
      provider.transmit(submission);
    },
  },
};
