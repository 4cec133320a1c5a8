import { parseMoney } from '#kernel';
import { claimsOf } from '../support/claims';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import { ALDER, BOARDS, cycle, expectSettled, filesOf, newest835, only, paid } from './support';

const total = (amounts) => amounts.reduce((cents, amount) => cents + parseMoney(amount), 0);

/** The check desk of board 25B, in its dealings with provider 10045. Each week is the one after the last. */
function deskOf(office) {
  let weeks = 0;
  const settle = (kind, amount, ...rest) =>
    office.run('ap', kind, '--board', '25B', '--provider', '10045', '--amount', amount, ...rest);
  const nextWeek = () => office.on(new Date(Date.UTC(2026, 10, 2 + 7 * ++weeks)).toISOString().slice(0, 10));
  const amountsOf = (result) => paid(result).map((payment) => payment.replace('25B 10045 ', ''));
  return {
    nextWeek,
    /** Runs the next week, and gives what its 835s pay. */
    week: async () => amountsOf(await cycle(office, nextWeek().clock.today())),
    today: async () => amountsOf(await cycle(office, office.clock.today())),
    /** Takes the next week as far as the step before its 835s. */
    async untilPosted() {
      nextWeek();
      for (const step of ['finalize', 'register', 'post']) await office.run('ap', step);
    },
    byAuditor: () => office.load('boards', BOARDS, `${ALDER},auditor`),
    post: (...rows) =>
      office.run(
        'ap',
        'post',
        '--checks',
        office.write('checks.csv', ['payment,check_number,check_date,method', ...rows].join('\n')),
      ),
    reverse: (claim, reason = 'MCDWC') => office.run('claims', 'reverse', claim, '--reason', reason),
    correct: (claim, units) => office.run('claims', 'correct', claim, '--units', units, '--reason', 'MCDUN'),
    void: (payment) => office.run('ap', 'void', String(payment), '--note', 'A slip'),
    renumber: (payment, number, ...rest) =>
      office.run('ap', 'renumber', String(payment), '--check-number', number, '--note', 'A slip', ...rest),
    refund: (amount, number = '5521') => settle('refund', amount, '--check-number', number),
    writeOff: (amount) => settle('write-off', amount),
    undo: (id) => office.run('ap', 'undo', String(id), '--note', 'A slip'),
    settlements: async () => (await office.run('ap', 'settlements')).map((it) => `${it.kind} ${it.amount}`).reverse(),
    owed: async () => (await office.run('ap', 'balances')).map(({ owed }) => owed),
    plb: () => only(newest835(office), 'PLB').join().split('*').slice(3).join(' '),
  };
}

/** At the close the audits find nothing, and each dollar that went out was earned, written off, paid ahead or is owed back. */
export function deskStory(name, tell, { pyx12 = false } = {}) {
  test(name, async () => {
    const office = await Office.withReference();
    try {
      await tell(office, deskOf(office));
      await expectSettled(office);
      const amounts = async (name, ...command) => total((await office.run(...command)).map((it) => it[name]));
      const earned = total((await claimsOf(office)).map(({ net }) => net));
      expect(await amounts('amount', 'remittances', 'list')).toBe(
        earned +
          (await amounts('outstanding', 'ap', 'advances')) +
          (await amounts('amount', 'ap', 'settlements')) +
          (await amounts('owed', 'ap', 'balances')),
      );
      if (pyx12 && X12VALID) expectPyx12ToAccept(filesOf(office, /\.835$/));
    } finally {
      await office.close();
    }
  });
}
