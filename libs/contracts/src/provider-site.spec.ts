import { siteAmong } from './provider-site';

const SITES = [
  { upi: '1', taxId: '318000091', zip: '432150001', address: '1 North Street' },
  { upi: '2', taxId: '318000091', zip: '432150002', address: '2 SOUTH ST' },
  { upi: '3', taxId: '318000091', zip: '432150002', address: '2 SOUTH ST, SUITE 5' },
  { upi: '4', taxId: '318000094', zip: '43215', address: '4 WEST AVE' },
];

test.each([
  ['1', { id: '0001', zip: '432150002', street: '2 SOUTH ST' }],
  ['1', { id: 'OTHER PAYER 7', zip: '43215-0001', street: '2 SOUTH ST' }],
  ['3', { zip: '432150002', street: '2 S. St Ste 5' }],
  ['1', { zip: '43215', street: '1 N ST' }],
  [undefined, { zip: '432150002', street: '1 NORTH ST' }],
  [undefined, { zip: '43215', street: 'PO BOX 9' }],
])('site %s is meant by %j', (upi, site) => {
  expect(siteAmong(SITES, { taxId: '318000091', site })?.upi).toBe(upi);
});

test("a tax id that is one site's own outweighs an address", () => {
  expect(siteAmong(SITES, { taxId: '318000094', site: { zip: '432150001' } })?.upi).toBe('4');
});
