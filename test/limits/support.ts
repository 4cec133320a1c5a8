import { claimsOf, LOCAL, send, told } from '../support/claims';

export const [THERAPY, EVALUATION, VISIT, ADD_ON, HOUR, HALF_HOUR, DAY] = [
  '90837',
  '90791',
  '99213',
  '90833',
  '96130',
  '96136',
  'H2036',
];

/** Each pays 100.00 a unit, but for the half hour at 40.00. */
export async function withProcedures(office) {
  const minutes = { [HOUR]: 60, [HALF_HOUR]: 30 };
  const codes = [THERAPY, EVALUATION, VISIT, ADD_ON, HOUR, HALF_HOUR, DAY];
  await office.load(
    'procedures',
    'procedure,description,system,modifiers,modifier_required,unit_minutes',
    ...codes.map((code) => `${code},Service,MH,HE HQ 59,no,${minutes[code] ?? ''}`),
  );
  const rates = codes.flatMap((code) =>
    ['N45', 'G78'].map(
      (id) => `${id},${code},${id === 'G78' ? '2026-10-01' : '2025-07-01'},${code === HALF_HOUR ? 40 : 100}`,
    ),
  );
  await office.load('rates', 'contract,procedure,from,rate', ...rates);
}

let serial = 0;

/** A line for a member with no share to pay. `day` is `MM-DD` of 2026, or a whole date. */
export function line(service, day = '10-20', more = {}) {
  const { units = 1 } = more;
  const date = day.length === 5 ? `2026-${day}` : day;
  return { id: `L${++serial}`, uci: LOCAL, service, date, units, billed: 100 * units, ...more };
}

/** Sends one file, and gives what became of each line: its net, or its reason with any net. */
export async function outcomes(office, ...lines) {
  return (await send(office, ...lines)).map((row) => told(row).replace(/^(payable|denied) /, '')).join(', ');
}

/** The findings of the claim's rules, as the caller is told them. */
export function findingsOf({ explanation }) {
  return explanation.rules
    .filter(({ effect }) => effect === 'limit' || effect === 'hold')
    .map(({ message }) => message);
}

export const listed = async (office) =>
  (await office.run('claims', 'worklist', 'conflicts')).map((row) => row.claimNumber);

export const lastClaim = async (office) => (await claimsOf(office)).at(-1);

/** Keys in a line of the recovery center, whose contract withholds it all, and gives its claim. */
export async function fromOtherProvider(office, procedure, day = '10-20') {
  const staff = await office.as('claims', { board: '25B' });
  const lines = [{ serviceDate: `2026-${day}`, procedure, units: '1', billed: '100.00' }];
  const keyed = {
    upi: '10078',
    uci: LOCAL,
    patientControlNumber: `K${++serial}`,
    place: '11',
    diagnoses: ['F329'],
    lines,
  };
  return (await staff.post('/v1/claims').send(keyed).expect(201)).body.claims[0];
}
