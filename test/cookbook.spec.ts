import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ClaimQueryService, HandEntryService } from '#claims';
import { DatabaseService } from '#database';
import { parseMoney, parseUnits } from '#kernel';
import { sectionsOf, tableIn } from './support/manual';
import { Office, scratchFolder } from './support/office';

const sections = sectionsOf('cookbook.md');
const recipes = sections.filter(({ depth }) => depth === 3);

let office;
let serial = 0;

beforeAll(async () => {
  office = (await Office.open()).on('2027-01-15');
  await office.run('init', office.folder, '--starter');
  for (const kind of ['boards', 'plans', 'providers', 'procedures', 'members', 'eligibility'])
    await office.run('import', kind, join(office.folder, `${kind}.csv`));
  await loadFilesIn(sections.find(({ title }) => title === 'Reading a recipe').text);
});
afterAll(() => office.close());

/** In the page's order and one at a time, as it tells the reader to. */
async function loadFilesIn(text) {
  const folder = scratchFolder();
  for (const [, kind, ending, content] of text.matchAll(/^`(\w+)\.(csv|json)`\n\n```\w+\n([^`]*)```/gm)) {
    const path = join(folder, `${kind}.${ending}`);
    writeFileSync(path, content);
    await (kind === 'rules' ? office.run('rules', 'load', path) : office.run('import', kind, path));
  }
}

const FIELDS = {
  provider: 'upi',
  member: 'uci',
  place: 'place',
  practitioner: 'practitioner',
  contract: 'namedContract',
  delay: 'delayReason',
  diagnosis: 'diagnosis',
};

async function outcomeOf(row) {
  const also = row.Also.split(', ')
    .filter(Boolean)
    .map((phrase) => phrase.split(' '));
  expect(Object.keys(FIELDS)).toEqual(expect.arrayContaining(also.map(([word]) => word)));
  const { diagnosis = 'F411', ...given } = Object.fromEntries(also.map(([word, value]) => [FIELDS[word], value]));
  const [procedure, ...modifiers] = row.Service.split(' ');
  const { claims } = await office.get(HandEntryService).enter(office.actor, {
    board: '25B',
    upi: '10045',
    uci: '4100007',
    place: '11',
    patientControlNumber: `R${++serial}`,
    diagnoses: [diagnosis],
    ...given,
    lines: [
      { serviceDate: row.Date, procedure, modifiers, units: parseUnits(row.Units), billed: parseMoney('5000.00') },
    ],
  });
  const claim = await office.get(ClaimQueryService).show(office.actor, claims[0].claimNumber);
  return {
    ...row,
    Pays: claim.net,
    Reason: [claim.notCoveredReason, ...claim.holdReasons].filter(Boolean).join(' '),
    ...('Drawn from' in row && { 'Drawn from': claim.draws.map(({ fund, amount }) => `${fund} ${amount}`).join(', ') }),
  };
}

test('the page has its recipes', () => expect(recipes.length).toBeGreaterThanOrEqual(20));

// Each is undone, so that the next stands alone on the same office.
test.each(recipes.map(({ title, text }) => [title, text]))('%s', (_title, text) =>
  office.get(DatabaseService).rehearse(async () => {
    await loadFilesIn(text);
    const outcomes = [];
    for (const row of tableIn(text)) outcomes.push(await outcomeOf(row));
    expect(outcomes).toEqual(tableIn(text));
  }),
);
