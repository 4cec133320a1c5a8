import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseService } from '#database';
import { claimFile, claimsOf, LOCAL, NEIGHBOR } from '../support/claims';
import { EXAMPLE, Office } from '../support/office';

let office;
beforeAll(async () => void (office = await Office.withReference()));
afterAll(() => office.close());

const submit = async (text) => (await office.run('submit', office.write('sent.x12', text))).files[0];

describe('providers that share an NPI', () => {
  beforeAll(() =>
    office.load(
      'providers',
      'upi,npi,name,tax_id,address,city,state,zip',
      '10091,1999000452,SECOND SITE,318000045,91 North Street,COLUMBUS,OH,432150091',
    ),
  );
  /** With the UPI's segment given over to a license, so that the count of segments holds. */
  const from = (street, zip, id) =>
    claimFile([{ id }])
      .replace('REF*1G*10045', 'REF*0B*LICENSE')
      .replace(/N3\*[^~]*/, `N3*${street}`)
      .replace(/(N4\*[^*]*\*OH\*)\d+/, `$1${zip}`);
  const lastUpi = async () => (await claimsOf(office)).at(-1).upi;

  it('are told apart by ZIP+4, or by street', async () => {
    for (const text of [from('PO BOX 1', '432150091', 'A'), from('91 N ST', '43215', 'B')]) {
      expect((await submit(text)).summary.rejected.lines).toBe(0);
      expect(await lastUpi()).toBe('10091');
    }
  });

  it('are told apart by REF*G2 first', async () => {
    await submit(from('91 N ST', '432150091', 'C').replace(/DMG\*[^~]*~(\s*)(NM1\*PR[^~]*~)/, '$2$1REF*G2*10045~'));
    expect(await lastUpi()).toBe('10045');
  });

  it('are never guessed at', async () => {
    const { problems } = await submit(from('PO BOX 1', '43215', 'D'));
    expect(problems).toMatchObject([{ code: 'UNKNOWN_PROVIDER', message: expect.stringContaining('REF*G2') }]);
  });
});

describe('boards that share a receiver id', () => {
  const [columns, alder, other] = readFileSync(join(EXAMPLE, 'reference/boards.csv'), 'utf8').split(/\r?\n/);
  const toBoth = (text) => text.replace(/\*25B {12}\*/, '*CONSORTIUM     *');

  it("need the state's consent", async () => {
    await office.load('boards', `${columns},receiver_ids`, `${alder},CONSORTIUM`);
    const board = await office.as('contracts', { board: '48B' });
    await board
      .patch('/v1/boards/48B')
      .send({ receiverIds: ['CONSORTIUM'] })
      .expect(403);
    await office.load('boards', `${columns},receiver_ids`, `${other},CONSORTIUM`);
  });

  it("each receive their own members' claims, and see only their own part of the file", async () => {
    const file = await submit(toBoth(claimFile([{ uci: LOCAL }, { uci: NEIGHBOR }])));
    const sql = 'SELECT uci, receiving_board FROM claims WHERE file_id = $1 ORDER BY claim_number';
    expect(await office.get(DatabaseService).query(sql, [file.id])).toEqual([
      { uci: LOCAL, receivingBoard: '25B' },
      { uci: NEIGHBOR, receivingBoard: '48B' },
    ]);
    expect(file.answers.map(({ kind }) => kind)).toContain('277');
    for (const board of ['25B', '48B']) {
      const clerk = await office.as('claims', { board });
      const { body } = await clerk.get(`/v1/files/${file.id}`).expect(200);
      expect(body).toMatchObject({ boards: [board], answers: [], summary: { received: { lines: 1 } } });
      await clerk.get(`/v1/files/${file.id}/original`).expect(404);
    }
  });
});
