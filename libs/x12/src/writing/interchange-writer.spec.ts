import fc from 'fast-check';
import { InterchangeWriter } from './interchange-writer';
import { segmentText, x12Amount, x12Period, x12Text, x12Units } from './segment-text';

describe('segment text', () => {
  it('keeps inner empties and drops trailing ones, in composites too', () => {
    const elements = [['HC', 'H0004', null, 'GT', ''], '', 0, { repeats: ['30', '', ['A', 'B']] }, undefined, ['', '']];
    expect(segmentText('SVC', elements)).toBe('SVC*HC:H0004::GT**0*30^A:B~\n');
  });

  it.each([
    ['Muñoz-Straße', 60, 'Munoz-Strasse'],
    ['A*B~C:D^E\r\nF', 60, 'A B C D E F'],
    ['O’Brien ＊ Co', 60, "O'Brien Co"],
    ['  NORTH STAR ', 6, 'NORTH'],
    ['李', 60, ''],
  ])('writes %j within %d as %j', (value, maxLength, expected) => {
    expect(x12Text(value, maxLength)).toBe(expected);
  });

  it('never lets text become structure', () => {
    const onlyText = (value) => /^NTE\*[ -)+-9;-\]_a-}]*~\n$/.test(segmentText('NTE', [value]));
    fc.assert(fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), onlyText), { seed: 1, numRuns: 500 });
  });

  it('writes numbers and periods in their shortest form', () => {
    expect([10000, 9050, 5, -25, 0, -0, 123456].map(x12Amount).join(' ')).toBe('100 90.5 0.05 -0.25 0 0 1234.56');
    expect([10000, 1500, 0, -4000].map(x12Units).join(' ')).toBe('10 1.5 0 -4');
    expect(x12Period('2026-10-05', '2026-10-05')).toEqual(['D8', '20261005']);
    expect(x12Period('2026-10-05', '2026-10-07')).toEqual(['RD8', '20261005-20261007']);
  });
});

describe('InterchangeWriter', () => {
  const parties = { sender: '25B', receiver: '10045', controlNumber: 7, date: '2026-11-09' };

  it('counts segments, sets and groups however the text is taken', () => {
    const writer = new InterchangeWriter({ ...parties, version: '5010', time: '0930' });
    writer.beginGroup({ functionalId: 'HN', guide: '005010X214' }).beginSet('277');
    writer.addLevel(writer.addLevel(null, '20', true), '21', false);
    const first = writer.take();
    writer.beginSet('277').addLevel(null, 'PT');
    expect((first + writer.end()).split('\n')).toEqual([
      'ISA*00*          *00*          *ZZ*25B            *ZZ*10045          *261109*0930*^*00501*000000007*0*P*:~',
      'GS*HN*25B*10045*20261109*0930*7*X*005010X214~',
      'ST*277*0001*005010X214~',
      'HL*1**20*1~',
      'HL*2*1*21*0~',
      'SE*4*0001~',
      'ST*277*0002*005010X214~',
      'HL*1**PT~',
      'SE*3*0002~',
      'GE*2*7~',
      'IEA*1*000000007~',
      '',
    ]);
  });

  it('writes a 4010 envelope with no repetition separator and no ST03', () => {
    const writer = new InterchangeWriter({ ...parties, version: '4010', test: true, controlNumber: 1_000_000_000 });
    const text = writer.beginGroup({ functionalId: 'HC', guide: '004010X098A1' }).beginSet('837').end();
    expect(text).toContain('*261109*0000*U*00401*000000001*0*T*:~');
    expect(text).toContain('ST*837*0001~\nSE*2*0001~\nGE*1*1~\n');
  });
});
