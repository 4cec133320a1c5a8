import { SERVICE_DAYS } from './calendar';
import { isOwed, isPlace, rightValues, serviceOf, wrongFields } from './chart';
import { BIRTH_DATE, PRICE } from './contract';
import { fieldWords, ORIGINAL, REPLACEMENT } from './provider';
import { isDuplicate, isPayable } from './story';

// What a provider's billers do. A step has a weight, the `targets` that it suits just now, and its `play` on one of them.

const otherThan = (value, values, dice) => dice.pick(values.filter((each) => each !== value));
const priced = (units) => ({ units, billed: units * PRICE });
const isRight = ({ sent }) => wrongFields(sent).length === 0 && sent.visits.every(isOwed);
const delayOf = (dice) => dice.pick([0, 0, 0, 0, 0, 0, 3, 8]);

/** Only a bill that has been answered has a claim number for REF*F8. */
const answered = (story) => story.openBills.filter((bill) => bill.claimNumbers.length > 0);
const answeredLines = (story) => answered(story).flatMap((bill) => bill.lines);
const isSettled = (story, bill) =>
  !bill.rejection && story.submissions.every((each) => each.bill !== bill || each.arrived);
const allPay = (story, bill) => isSettled(story, bill) && bill.lines.every((line) => isPayable(story.claimOf(line)));

/** How a replacement or void goes out: on time, late, or naming a claim of a bill with which it has no day in common. */
function dispatch(story, bill, dice, why) {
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
  if (dice.chance(20) && stranger) return { why, names: stranger.claimNumbers[0], mistyped: true };
  return { why, delay: delayOf(dice), names: dice.pick(bill.claimNumbers) };
}

function newVisit(story, dice, name, uci, date) {
  const visit = {
    name,
    uci,
    date,
    modifier: dice.chance(92) ? 'HE' : 'HQ',
    units: dice.between(2, 6),
    given: dice.chance(85),
  };
  story.visits.push(visit);
  story.tell(`${name} is ${story.words(visit)}${visit.given ? '' : ', but was never given'}.`);
  return visit;
}

function mistakesIn({ date, modifier, units }, dice) {
  const values = dice.weighted([
    [12, {}],
    [5, priced(units + dice.between(2, 6))],
    [1, priced(units - 1)],
    [1, { billed: units * 900 }],
    [1, { billed: 0 }],
    [2, { modifier: modifier === 'HE' ? 'HQ' : 'HE' }],
  ]);
  return dice.chance(18) ? { ...values, date: otherThan(date, SERVICE_DAYS, dice) } : values;
}

function billVisits({ story, provider, dice }, visits, why) {
  const uci = dice.chance(10) ? otherThan(visits[0].uci, story.clients, dice) : visits[0].uci;
  const values = visits.map((visit) => ({ visits: [visit], ...rightValues([visit]), ...mistakesIn(visit, dice), uci }));
  const numbering = dice.pick(['fixed', 'fixed', 'position', 'position', 'none']);
  const bill = provider.open(values, { numbering, birthDate: dice.chance(8) ? '1980-04-13' : BIRTH_DATE });
  provider.send(bill, ORIGINAL, { why, delay: story.bills.length > 1 ? delayOf(dice) : 0 });
}

export const PROVIDER_STEPS = {
  bill: {
    weight: 1,
    targets: (story) => (story.visits.length < story.mostVisits ? [{ name: 'new' }] : []),
    play(cast) {
      const { story, dice } = cast;
      const uci = story.clients[dice.chance(75) ? 0 : 1];
      const days = dice.shuffled(SERVICE_DAYS);
      const visits = Array.from({ length: dice.pick([1, 1, 2, 3]) }, (_, index) =>
        newVisit(story, dice, `V${story.county.now.turn}${'abc'[index]}`, uci, days[dice.chance(10) ? 0 : index]),
      );
      billVisits(cast, visits, 'bills');
    },
  },
  'bill a straggler': {
    weight: 4,
    targets: (story) => (story.visits.length < story.mostVisits ? story.openLines : []),
    play(cast, { sent }) {
      const { story, dice } = cast;
      const visit = newVisit(story, dice, `V${story.county.now.turn}`, sent.uci, sent.date);
      billVisits(cast, [visit], 'bills another visit of that day');
    },
  },
  'mend by replacement': {
    weight: 6,
    targets: (story) => answeredLines(story).filter(({ sent }) => wrongFields(sent).length > 0),
    play({ story, provider, dice }, line) {
      const wrong = wrongFields(line.sent);
      const fields = dice.chance(50) ? wrong : [dice.pick(wrong)];
      provider.mend(line, fields);
      provider.send(line.bill, REPLACEMENT, dispatch(story, line.bill, dice, `mends its ${fieldWords(fields)}`));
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
    play({ provider, dice }, line) {
      const { bill } = line;
      const fields = wrongFields(line.sent);
      provider.mend(line, fields);
      const names = bill.numbering === 'none' || dice.chance(50) ? bill.claimNumbers[0] : undefined;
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
    play({ story, provider, dice }, bill) {
      bill.birthDate = BIRTH_DATE;
      provider.send(bill, REPLACEMENT, dispatch(story, bill, dice, 'mends the birth date'));
    },
  },
  'raise the charge': {
    weight: 3,
    targets: answered,
    play({ story, provider, dice }, bill) {
      const options = dispatch(story, bill, dice, 'raises its charges');
      for (const line of bill.lines)
        if (line.sent.billed > 0) line.sent = { ...line.sent, billed: line.sent.billed + 400 };
      const renames = dice.chance(30) && isSettled(story, bill) && !options.mistyped;
      if (renames) bill.control += 'N';
      provider.send(bill, REPLACEMENT, renames ? { ...options, delay: 0 } : options);
    },
  },
  'replace with wrong units': {
    weight: 2,
    targets: answeredLines,
    play({ story, provider, dice }, line) {
      line.sent = { ...line.sent, ...priced(Math.max(1, line.sent.units + dice.pick([-1, 2, 3, 4]))) };
      provider.send(line.bill, REPLACEMENT, dispatch(story, line.bill, dice, 'changes the units by mistake'));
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
    play({ story, provider, dice }, { line, late }) {
      const visits = [...line.sent.visits, ...late.sent.visits];
      line.sent = { visits, ...rightValues(visits) };
      late.addedTo = line;
      provider.send(
        line.bill,
        REPLACEMENT,
        dispatch(story, line.bill, dice, 'adds the denied straggler to the first line'),
      );
    },
  },
  'drop a line': {
    weight: 5,
    targets: (story) => answeredLines(story).filter(({ sent, addedTo }) => addedTo || !sent.visits[0].given),
    play({ story, provider, dice }, line) {
      provider.drop(line, dispatch(story, line.bill, dice, `withdraws ${line.sent.visits[0].name}`));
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
    play({ story, provider, dice }, bill) {
      provider.void(bill, dispatch(story, bill, dice, 'voids a bill, to start afresh'));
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
    play({ provider, dice }, { sent }) {
      provider.send(provider.open([sent]), ORIGINAL, {
        why: 'has seen no money, and bills a line again',
        delay: delayOf(dice),
      });
    },
  },
  resend: {
    weight: 1,
    targets: (story) => answered(story).filter((bill) => isSettled(story, bill)),
    play({ provider, dice }, bill) {
      provider.send(bill, ORIGINAL, { why: 'sends a bill again', delay: delayOf(dice) });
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
