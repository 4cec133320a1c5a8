import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DatabaseService } from '#database';
import { VerificationService } from '#weekly-run';
import { Office } from '../support/office';
import { cycle, enter, splitOf } from './support';

const undoing = (
  id,
  kind,
  cents,
) => `INSERT INTO settlements (payment_id, kind, amount, posted_date, posted_by, undoes, cause)
  VALUES (3, '${kind}', -${cents}, '2026-11-17', 'clerk', ${id}, 'staff')`;
const RENUMBERING = `INSERT INTO payment_changes (payment_id, kind, old_number, new_number, note, posted_date, posted_by)
  VALUES (1, 'renumber', '100001', '7', 'Typo', '2026-11-17', 'clerk')`;

describe('verify', () => {
  let office;
  let database;
  let restore;
  const claims = {};

  // Payment 1 pays 270.00. Payment 2 has two reversals, two splits and a mirrored denial, and forwards 45.00.
  // Payment 3 brings that back, with a write-off of 5.00, and pays 50.00.
  beforeAll(async () => {
    office = await Office.withReference();
    database = office.get(DatabaseService);
    for (const [name, day] of [
      ['kept', '05'],
      ['reversed', '06'],
      ['corrected', '07'],
    ])
      claims[name] = await enter(office, day);
    claims.denied = await enter(office, '08', { modifiers: [] });
    await cycle(office, '2026-11-09');
    await office.run('claims', 'reverse', claims.reversed, '--reason', 'MCDWC');
    await office.run('claims', 'correct', claims.corrected, '--units', '2', '--reason', 'MCDUN');
    await office.run('claims', 'correct', claims.denied, '--modifiers', 'HE', '--reason', 'NONMO');
    claims.split = splitOf(claims.corrected);
    claims.late = await enter(office, '09');
    await cycle(office, '2026-11-10');
    await office.run('ap', 'write-off', '--board', '25B', '--provider', '10045', '--amount', '5');
    await cycle(office, '2026-11-16');

    // Damage has to get past the database's own guards.
    const tables = [
      'claims',
      'postings',
      'payments',
      'settlements',
      'payment_changes',
      'remittances',
      'remittance_chunks',
      'mirrored_denials',
    ];
    for (const table of tables) await database.execute(`ALTER TABLE ${table} DISABLE TRIGGER ALL`);
    await database.execute('ALTER TABLE claims DROP CONSTRAINT amounts_balance');
    await database.execute('ALTER TABLE payments DROP CONSTRAINT payments_balance');
    for (const table of tables) await database.execute(`CREATE TABLE sound_${table} AS TABLE ${table}`);
    restore = async () => {
      for (const table of tables) {
        const { columns } = await database.one(
          `SELECT string_agg(attname, ', ') AS columns FROM pg_attribute
           WHERE attrelid = $1::regclass AND attnum > 0 AND attgenerated = '' AND NOT attisdropped`,
          [table],
        );
        await database.execute(`DELETE FROM ${table};
          INSERT INTO ${table} (${columns}) OVERRIDING SYSTEM VALUE SELECT ${columns} FROM sound_${table}`);
      }
    };
  });
  afterEach(() => restore());
  afterAll(() => office.close());

  const findings = async (board?) =>
    (await office.get(VerificationService).verify(office.actor, { board })).findings
      .map((each) => `${each.subject}: ${each.message}`)
      .join('\n');
  const named = (text) => text.replace(/<(\w+)>/g, (_, name) => claims[name]);

  it('finds nothing in a sound ledger', async () => {
    expect(await office.run('verify')).toEqual({
      ok: true,
      claims: 9,
      payments: 3,
      remittances: 3,
      findingCount: 0,
      findings: [],
    });
  });

  // prettier-ignore
  it.each([
    ["UPDATE claims SET net = net + 1 WHERE claim_number = '<kept>'", 'claim <kept>: Its amounts do not balance'],
    ["UPDATE claims SET net = net + 1, allowed = allowed + 1 WHERE claim_number = '<kept>'", 'differ in the paid amount of claim <kept>'],
    ["UPDATE claims SET billed = billed - 1 WHERE claim_number = '<reversed>' AND reversal", 'claim <reversed>: Its reversal does not mirror'],
    ["UPDATE claims SET uci = '4100002' WHERE claim_number = '<reversed>' AND reversal", 'claim <reversed>: Its reversal does not mirror'],
    ["UPDATE claims SET reversal_reason = NULL WHERE claim_number = '<reversed>'", 'claim <reversed>: It has a reversal, but'],
    ["UPDATE claims SET reversal_reason = 'MCDWC' WHERE claim_number = '<kept>'", 'claim <kept>: It is marked as reversed'],
    ["UPDATE claims SET has_split = true WHERE claim_number = '<kept>'", 'claim <kept>: It is marked as split'],
    ["UPDATE claims SET has_split = false WHERE claim_number = '<corrected>'", 'claim <split>: It is a split, but'],
    ["DELETE FROM claims WHERE claim_number = '<corrected>' AND reversal", 'claim <split>: It replaces a payable claim that has no reversal'],
    ["DELETE FROM claims WHERE claim_number = '<kept>'", 'payment 1: Its 835 reports claim <kept>, which the ledger does not'],
    ["UPDATE claims SET posting_id = NULL WHERE claim_number = '<kept>'", 'posting 1: It records 4 claims'],
    ["UPDATE claims SET posting_id = 99 WHERE claim_number = '<kept>'", 'claim <kept>: It is finalized, but'],
    ["UPDATE claims SET posting_id = 1 WHERE claim_number = '<late>'", 'payment 1: Its 835 leaves out claim <late>'],
    ["UPDATE claims SET upi = '10078' WHERE claim_number = '<kept>'", 'another board or provider'],
    ["UPDATE claims SET ledger_reference = 'NAD' WHERE claim_number = '<kept>'", 'totals by ledger reference'],
    ['UPDATE postings SET payment_id = NULL WHERE id = 3', 'payment 3: It records 1 claims'],
    ["UPDATE postings SET check_number = '1' WHERE id = 3", "posting 3: Its claims do not show their payment's number"],
    ['DELETE FROM payments WHERE id = 3', 'posting 3: Its payment, 3, does not exist'],
    ['UPDATE payments SET amount = amount + 1 WHERE id = 1', 'payment 1: It pays 270.01'],
    ['UPDATE payments SET forwarded = 4000 WHERE id = 2', 'payment 3: It brings back 45.00, but the payment before it forwarded 40.00'],
    ['DELETE FROM settlements', 'payment 3: It offsets 5.00'],
    ["UPDATE payments SET offsets = '[]', settled = 0", 'settlement 1: Payments have taken up 0.00 of it, but 5.00'],
    ['UPDATE settlements SET amount = 400', 'settlement 1: Payments have taken up 5.00 of it, but 4.00'],
    [undoing(1, 'writeOff', 501), 'settlement 1: More of it was undone'],
    [undoing(1, 'refund', 100), 'It undoes no settlement of its provider and kind'],
    ["UPDATE payments SET void_date = '2026-11-17' WHERE id = 3", 'payment 3: It is void without an entry'],
    ["UPDATE payments SET void_date = '2026-11-17' WHERE id = 3", 'payment 3: It is void, but still has claims'],
    ["UPDATE payments SET check_number = '7' WHERE id = 1", 'payment 1: Its 835 gives a number that it never had'],
    [RENUMBERING, 'payment 1: Its number or date is not what its entries say'],
    ['DELETE FROM mirrored_denials', 'claim <denied>: This denial and its split were both remitted'],
    ["INSERT INTO mirrored_denials VALUES ('<kept>', 2)", 'claim <kept>: An 835 mirrors it'],
    ['DELETE FROM remittances WHERE payment_id = 1', 'payment 2: It has an 835, but the payment before it has none'],
    ['DELETE FROM remittance_chunks WHERE payment_id = 3', 'payment 3: Its 835 is not whole'],
    ["UPDATE remittance_chunks SET content = 'junk' WHERE payment_id = 3", 'payment 3: Its stored 835 is not the bytes'],
  ])('catches %s', async (sql, finding) => {
    await database.execute(named(sql));
    expect(await findings()).toContain(named(finding));
  });

  it.each([
    ['CAS*CO*45*10~', 'CAS*CO*45*9~', 1, 'adjustments of claim <kept>'],
    ['CAS*CO*16*100~', 'CAS*CO*18*100~', 1, 'reason code of claim <denied>'],
    ['*100*90**4~', '*100*90**5~', 1, 'units paid of claim <kept>'],
    ['DTM*472*20261005', 'DTM*472*20261015', 1, 'date of service of claim <kept>'],
    ['MI*4100001', 'MI*4100002', 1, 'member of claim <kept>'],
    ['BPR*I*270', 'BPR*I*271', 1, 'another amount, method or number'],
    ['*22*-100*-90', '*1*-100*-90', 2, 'leaves out claim <reversed> (reversal)'],
    ['FB:NOPAY0000002', 'FB:NOPAY0000001', 3, 'The PLB of its 835 differs'],
  ])('catches an 835 that was issued with %s as %s', async (right, wrong, payment, finding) => {
    const { content } = await database.one('SELECT content FROM remittance_chunks WHERE payment_id = $1', [payment]);
    const text = gunzipSync(content).toString().replace(right, wrong);
    const sha256 = createHash('sha256').update(text).digest('hex');
    await database.execute('UPDATE remittance_chunks SET content = $2 WHERE payment_id = $1', [
      payment,
      gzipSync(text),
    ]);
    await database.execute('UPDATE remittances SET sha256 = $2 WHERE payment_id = $1', [payment, sha256]);
    expect(await findings()).toContain(named(finding));
  });

  it('exits 1 on a finding, and shows it to no other board', async () => {
    await database.execute('UPDATE payments SET amount = amount + 1 WHERE id = 1');
    await expect(office.run('verify')).rejects.toMatchObject({ code: 'FINDINGS', ok: false });
    expect(await findings('48B')).toBe('');
  });
});
