import { CHILD, send, sendMade, sendOne } from '../support/claims';
import { freed, numbersOf, paying, refusal, story, storyEitherWay } from './story';

// A visit pays 90.00, two units 45.00, and a visit with HQ 39.48. A copy has the control numbers of its visit.
const visit = { id: 'A' };
const [GROUP, NEXT_DAY] = [{ service: 'H0004:HQ' }, { date: '2026-10-06' }];
const [EARLY, LATE] = ['2026-11-02 10:00', '2026-11-02 11:00'];
const sendTwice = async (office) => [await sendOne(office, visit), await sendOne(office, visit)];
const reprocess = (office) => office.run('reprocess', '--apply');

describe('a replacement or void that names a copy', () => {
  storyEitherWay('is held where it would pay beside the first claim', async (office, _, week) => {
    const [, moved] = await sendTwice(office);
    const changed = await sendOne(office, visit);
    await week();
    await sendMade(office, EARLY, { ...visit, ...NEXT_DAY, replaces: moved });
    await sendMade(office, EARLY, { ...visit, ...GROUP, control: 'OTHER', replaces: changed });
    expect((await paying(office)).sort()).toEqual(['held MCDDU 39.48', 'held MCDDU 90.00', 'payable 90.00']);
  });

  story('is told which claim pays', async (office) => {
    const [, copy] = await sendTwice(office);
    const { problems } = await sendMade(
      office,
      EARLY,
      { ...visit, units: 2, replaces: copy },
      { ...visit, voids: copy },
    );
    expect([problems[0], await paying(office)]).toEqual(['NAMES_A_COPY', ['payable 90.00']]);
  });

  storyEitherWay('pays new values once the first claim is voided', async (office, _, week) => {
    const [first, copy] = await sendTwice(office);
    await week();
    await sendMade(office, EARLY, { ...visit, voids: first });
    await sendMade(office, LATE, { ...visit, units: 2, billed: 50, replaces: copy });
    expect(await paying(office)).toEqual(['payable 45.00']);
  });
});

describe('a copy in the same file is not freed', () => {
  storyEitherWay('when staff move the first claim', async (office, claims, week) => {
    const [first] = numbersOf(await send(office, visit, visit));
    await week();
    await claims('reenter', first, '--reason MCDWD --service-date 2026-10-06');
    await reprocess(office);
    expect([await freed(office), await paying(office)]).toEqual([[], ['payable 90.00']]);
  });

  story('when the provider changes its modifier', async (office) => {
    const [first] = numbersOf(await send(office, visit, visit));
    await send(office, { ...visit, ...GROUP, replaces: first });
    await reprocess(office);
    expect(await paying(office)).toEqual(['payable 39.48']);
  });
});

describe('a correction that came as an original', () => {
  storyEitherWay('stays denied by staff when the provider moves the first claim', async (office, claims, week) => {
    const first = await sendOne(office, visit);
    await claims('deny', await sendOne(office, { ...visit, ...GROUP }), '--reason MCDDU');
    await week();
    await sendMade(office, EARLY, { ...visit, ...NEXT_DAY, replaces: first });
    await reprocess(office);
    expect(await paying(office)).toEqual(['payable 90.00']);
  });

  storyEitherWay('does not stand in the way of the true replacement', async (office, claims, week) => {
    const first = await sendOne(office, visit);
    await claims('deny', await sendOne(office, { ...visit, uci: CHILD }), '--reason MCDDU');
    await week();
    await sendMade(office, EARLY, { ...visit, uci: CHILD, replaces: first });
    await reprocess(office);
    expect(await paying(office)).toEqual(['payable 90.00']);
    await sendMade(office, LATE, { ...visit, uci: CHILD, voids: first });
    expect(await paying(office)).toEqual([]);
  });
});

storyEitherWay('of a claim and its copy that staff denied, one can be reinstated', async (office, claims, week) => {
  const [first, copy] = await sendTwice(office);
  await claims('deny', first, copy, '--reason MCDWC');
  await week();
  await claims('reinstate', first, '--note Right');
  expect(await refusal(claims('reinstate', copy, '--note Again'))).toBe('WOULD_NOT_PAY');
  expect(await paying(office)).toEqual(['payable 90.00']);
});

story(
  'a line sent again with the right birth date is no copy of the one denied for its client',
  async (office, claims) => {
    await claims('deny', await sendOne(office, { ...visit, born: '19800315' }), '--reason MCDWC');
    await send(office, visit);
    expect(await paying(office)).toEqual(['payable 90.00']);
  },
);
