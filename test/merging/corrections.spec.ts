import { paying, story } from '../corrections/story';
import { cycle } from '../payments/support';
import { MEDICAID, send, sendOne } from '../support/claims';
import { enrollAgain, MCD, merge, SECOND } from './support';

// A visit pays 90.00, and its straggler 45.00.
const straggler = { id: 'S', units: 2, billed: 50 };
const enroll = (office) => enrollAgain(office, MEDICAID, [`${MCD},2026-01-01,,910000000001`]);

async function mergeAndReprocess(office) {
  await merge(office, MEDICAID);
  await office.run('reprocess', '--apply');
}

story('a merge leaves the only payment of a visit, where staff had reversed the other', async (office, claims) => {
  const again = await enroll(office);
  const first = await sendOne(office, { id: 'A' });
  await send(office, { ...again, id: 'B' });
  await cycle(office, '2026-11-09');
  await claims('reverse', first, '--reason MCDDU');
  await mergeAndReprocess(office);
  expect(await paying(office)).toEqual(['payable 90.00']);
});

story('a straggler can be folded again when a merge makes its original a duplicate', async (office, claims) => {
  const again = await enroll(office);
  await send(office, { id: 'A' }, { ...again, id: 'B' });
  const late = await sendOne(office, { ...again, ...straggler });
  await claims('fold', late);
  await mergeAndReprocess(office);
  await claims('fold', late);
  expect(await paying(office)).toEqual(['payable 135.00']);
});

story(
  'a fold outlasts an unmerge, and its straggler changes only once they are merged again',
  async (office, claims) => {
    const again = await enroll(office);
    const [first, late] = [await sendOne(office, { id: 'A' }), await sendOne(office, { ...again, ...straggler })];
    await mergeAndReprocess(office);
    await claims('fold', late);
    await office.run('members', 'unmerge', SECOND);
    await claims('hold', first, '--reason MCDUN');
    await claims('release', first);
    const voidIt = () => send(office, { ...again, ...straggler, voids: late });
    expect([(await voidIt()).problems, await paying(office)]).toEqual([['ALREADY_FOLDED'], ['payable 135.00']]);
    await merge(office, MEDICAID);
    await voidIt();
    expect(await paying(office)).toEqual(['payable 90.00']);
  },
);
