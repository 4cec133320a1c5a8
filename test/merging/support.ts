export const [MCD, NON] = ['MHMCD25STD', 'MHNON25STD'];
export const SECOND = '4100020';
export const SPANS = 'uci,plan,from,to,medicaid_id';

const PEOPLE = {
  4100001: ['MEDICAID', '1980-03-14'],
  4100003: ['DEDUCTIBLE', '1992-11-30'],
  4100005: ['ENDED', '1968-01-09'],
  4100007: ['LOCAL', '1984-04-04'],
};

/** Enrolls one of the example's members again. Gives what a claim under that UCI says of its client. */
export async function enrollAgain(office, first, spans = [], uci = SECOND) {
  const [firstName, born] = PEOPLE[first];
  await office.load('members', 'uci,last_name,first_name,birth_date,sex', `${uci},SAMPLE,${firstName},${born},F`);
  if (spans.length > 0) await office.load('eligibility', SPANS, ...spans.map((span) => `${uci},${span}`));
  return { uci, firstName, born: born.replaceAll('-', '') };
}

export const merge = (office, keep, drop = SECOND, ...options) =>
  office.run('members', 'merge', keep, drop, ...options);

export const spanText = ({ plan, from, to }) => `${plan} ${from} ${to}`;

export async function spansOf(office, uci) {
  return (await office.run('members', 'show', uci)).spans.map(spanText);
}
