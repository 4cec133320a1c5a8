import { claimFile, claimsOf, told } from '../support/claims';
import { Office } from '../support/office';

test('files submitted together are decided in their order, past an unreadable one and a repeat', async () => {
  const office = await Office.withReference();
  try {
    // The first file is by far the slowest, and its last line is the one that the others duplicate.
    const long = Array.from({ length: 400 }, (_, index) => ({ uci: '4199999', id: `P${index}` }));
    const [first, second, third] = [[...long, { id: 'FIRST' }], [{ id: 'SECOND' }], [{ id: 'THIRD' }]].map(
      (submissions, index) => office.write(`${index}.837`, claimFile(submissions)),
    );
    const { stdout } = await office.command('submit', first, 'missing.837', second, first, third, '--json');
    expect(JSON.parse(stdout).files.map((file) => file.error?.code ?? `${file.id} ${file.repeat}`)).toEqual([
      '1 false',
      expect.stringMatching(/^[A-Z_]+$/),
      '2 false',
      '1 true',
      '3 false',
    ]);
    const claims = await claimsOf(office, { uci: '4100001' });
    expect(claims.map((claim) => `${claim.lineControlNumber} ${told(claim)}`)).toEqual([
      'FIRST payable 90.00',
      'SECOND denied DUPLC',
      'THIRD denied DUPLC',
    ]);
  } finally {
    await office.close();
  }
});
