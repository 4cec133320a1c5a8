import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cycle, extract } from '../medicaid/support';
import { EXAMPLE, Office } from '../support/office';
import { segments, submit } from './support';

it("pays the example's stay by the day, and claims it from the state for its paid days", async () => {
  const office = await Office.withReference();
  try {
    await office.run('import', join(EXAMPLE, 'residential-reference'));
    const { problems } = await submit(office.on('2026-11-02'), readFileSync(join(EXAMPLE, 'residential.837')));
    expect(problems).toEqual([]);
    expect(await office.run('claims', 'list')).toMatchObject([{ funding: 'MCD', units: '4', net: '380.00' }]);
    await cycle(office, '2026-11-09');
    const [text] = (await extract(office)).texts;
    expect(segments(text, 'SV1', 'DTP')).toEqual(['SV1*HC:H0018:HF*380*UN*4***1', 'DTP*472*RD8*20261019-20261022']);
  } finally {
    await office.close();
  }
});
