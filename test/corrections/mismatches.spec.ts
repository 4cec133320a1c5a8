import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HandEntryService } from '#claims';
import { DatabaseService } from '#database';
import { cycle } from '../payments/support';
import { ENDED, MEDICAID, send, SLIDING } from '../support/claims';
import { eventually } from '../support/eventually';
import { EXAMPLE } from '../support/office';
import { giveSpan, story } from './story';

const kinds = async (claims) => (await claims('mismatches')).map(({ claimNumber, kind }) => [claimNumber, kind]);

/** Loads the example's own file again, with one value changed. */
const change = (office, kind, from, to) =>
  office.load(kind, readFileSync(join(EXAMPLE, `reference/${kind}.csv`), 'utf8').replace(from, to));

describe('The mismatch list follows each change that can cause or end a mismatch', () => {
  story("A plan's security code changes, and changes back", async (office, claims) => {
    const [{ claimNumber }] = await send(office, { uci: MEDICAID }, { uci: SLIDING });
    expect(await kinds(claims)).toEqual([]);
    await change(office, 'plans', 'MHMCD25STD,25B,MCD,ALDR,A', 'MHMCD25STD,25B,MCD,ALDR,Q');
    expect(await kinds(claims)).toEqual([[claimNumber, 'securityCode']]);
    await change(office, 'plans', '', '');
    expect(await kinds(claims)).toEqual([]);
  });

  story("A board's company code changes after its claim was paid", async (office, claims) => {
    const [{ claimNumber }] = await send(office, { uci: MEDICAID });
    await cycle(office, '2026-11-09');
    await change(office, 'boards', 'ALDRB', 'ALDRC');
    expect(await kinds(claims)).toEqual([[claimNumber, 'company']]);
    await claims('refresh', claimNumber);
    expect(await kinds(claims)).toEqual([]);
  });

  story('Coverage is given to a denied claim, and taken from a payable one', async (office, claims) => {
    const [denied, payable] = await send(office, { uci: ENDED }, { uci: MEDICAID });
    await giveSpan(office, ENDED, 'MHMCD25STD', '2026-10-01');
    expect(await kinds(claims)).toEqual([[denied.claimNumber, 'eligibility']]);
    await giveSpan(office, MEDICAID, 'MHMCD25STD', '2025-07-01', '2026-09-30');
    await claims('refresh', denied.claimNumber);
    expect(await kinds(claims)).toEqual([[payable.claimNumber, 'eligibility']]);
    await claims('refresh', payable.claimNumber);
    expect(await kinds(claims)).toEqual([]);
  });

  story('A change of 1,200 members is listed whole to readers who ask at once, each for its board', async (office) => {
    const ucis = Array.from({ length: 1200 }, (_, index) => String(5_000_000 + index));
    await office.load(
      'members',
      'uci,last_name,first_name,birth_date,sex',
      ...ucis.map((uci) => `${uci},L,F${uci},1980-01-01,F`),
    );
    const enroll = (plan) =>
      office.load('eligibility', 'uci,plan,from', ...ucis.map((uci) => `${uci},${plan},2026-01-01`));
    await enroll('MHNON25STD');
    await send(office, ...ucis.map((uci) => ({ uci, control: 'SAME' })));
    await enroll('MHNON48STD');
    const countFor = async (board) => {
      const client = await office.as('claims', { board });
      const first = (await client.get('/v1/mismatches?limit=1000').expect(200)).body;
      const rest = first.next ? (await client.get(`/v1/mismatches?limit=1000&cursor=${first.next}`)).body.items : [];
      return first.items.length + rest.length;
    };
    expect(await Promise.all(['25B', '25B', '48B'].map(countFor))).toEqual([1200, 1200, 0]);
    await enroll('MHNON25STD');
    expect(await countFor('25B')).toBe(0);
  });

  story("A plan's security code changes while a claim is being decided on the old one", async (office, claims) => {
    const database = office.get(DatabaseService);
    const lines = [{ serviceDate: '2026-10-05', procedure: 'H0004', modifiers: ['HE'], units: 4000, billed: 10_000 }];
    const keyed = { board: '25B', upi: '10045', uci: MEDICAID, patientControlNumber: 'K1', place: '11', lines };
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    let changed;
    const entered = await database.transaction(async () => {
      const result = await office.get(HandEntryService).enter(office.actor, keyed);
      changed = database.outside(() => change(office, 'plans', 'MCD,ALDR,A', 'MCD,ALDR,Q'));
      await eventually(() => database.outside(() => database.first(waiting)));
      return result;
    });
    await changed;
    const [{ claimNumber }] = entered.claims;
    expect(await kinds(claims)).toEqual([[claimNumber, 'securityCode']]);
    await claims('set-security-code', claimNumber);
  });

  story('A worker compares the changed members before anyone asks', async (office, claims) => {
    const [{ claimNumber }] = await send(office, { uci: SLIDING });
    await giveSpan(office, SLIDING, 'MHMCD25STD', '2026-10-01');
    const kept = () => office.get(DatabaseService).first('SELECT claim_number FROM mismatch_candidates');
    expect(await eventually(kept)).toEqual({ claimNumber });
    await claims('refresh', claimNumber);
  });
});
