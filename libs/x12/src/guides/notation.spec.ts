import { bufferSource } from '#bytes';
import { readX12 } from '../reading/read-x12';
import { InterchangeWriter } from '../writing/interchange-writer';
import { INBOUND_GUIDES } from './inbound';
import { defineGuide } from './notation';

const guideOf = (outline) =>
  defineGuide({ transaction: '850', release: '005010', segments: { PO1: 'N3! ID2^' }, outline });

it.each(INBOUND_GUIDES.map((guide) => [guide.release, guide]))('compiles the guide %s', (_, guide) => {
  expect(guide.root.entries.length).toBeGreaterThan(1);
});

it.each(['REF 09!', 'REF 02?', 'ref', '[A]: empty', '[A] unit: a\n N1\n [B] unit: b\n  N1'])(
  'refuses %j',
  (outline) => {
    expect(() => guideOf(outline).root).toThrow(/Bad guide notation/);
  },
);

it('reads a new transaction from its outline alone, unit by unit', async () => {
  const guide = guideOf(`
    TRN!
    [100] many: store
      N1*ST! 02!<store name>
      [200] many unit: item
        PO1! 01<count> 02=A|B<kinds>, REF*SK x2
    AMT`);
  const writer = new InterchangeWriter({
    version: '5010',
    sender: 'AA',
    receiver: 'BB',
    controlNumber: 1,
    date: '2026-11-02',
  });
  writer.beginGroup({ functionalId: 'PO', guide: '005010' }).beginSet('850').add('TRN', '1', 'T1');
  writer
    .add('N1', 'ST', 'NORTH')
    .add('PO1', 2, { repeats: ['a', 'B'] })
    .add('REF', 'SK', 'X')
    .add('PO1', 'many');
  writer.add('N1', 'ST').add('PO1', 3).add('AMT', 'TT', '12.5');

  const units = [];
  for await (const events of readX12(bufferSource(writer.end()), { guides: [guide] })) {
    units.push(...events.flatMap((event) => (event.kind === 'unit' ? [event.unit] : [])));
  }
  expect(units.map(({ problems }) => problems.map(({ message }) => message))).toEqual([
    [],
    ['The count (PO101) is not a whole number: "many" was sent.'],
    ['The store name (N102) is missing.'],
  ]);
  const [{ loop, set }] = units;
  expect(loop.segment('PO1').repeats(2)).toEqual(['A', 'B']);
  expect(loop.ancestor('100').segment('N1').text(2)).toBe('NORTH');
  expect([set.problems, set.root.segment('AMT').money(2)]).toEqual([[], 1250]);
});
