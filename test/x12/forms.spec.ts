import { gzipSync } from 'node:zlib';
import { zip } from '../support/workbook';
import { COUNSELING, edited, inspected, RECOVERY, submissionsOf, withSets } from '../support/x12-files';

const flat = (text) => text.replaceAll('\n', '');
const wrapped = (text, columns) => flat(text).replace(new RegExp(`.{${columns}}`, 'g'), '$&\r\n');
const delimited = (text, delimiters) => text.replace(/[*:~]/g, (old) => delimiters['*:~'.indexOf(old)]);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const ANY_WARNING = /./;

const FORMS = [
  ['no line breaks', flat],
  ['CRLF after each terminator', (text) => text.replaceAll('\n', '\r\n')],
  ['LF as the terminator', (text) => text.replaceAll('~', '')],
  ['CRLF as the terminator', (text) => text.replaceAll('~\n', '\r\n')],
  ['CR as the terminator', (text) => text.replaceAll('~\n', '\r')],
  ['blank lines and indentation', (text) => text.replaceAll('\n', ' \n\n\t ')],
  ['lines wrapped at 80 columns', (text) => wrapped(text, 80), /wrapped/],
  ['lines wrapped inside the word ISA', (text) => wrapped(text, 2), /wrapped/],
  ["a wrap between ISA16 and the ISA's terminator", (text) => wrapped(text, 105)],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16 with a mark', (text) => utf16(`\ufeff${text}`)],
  ['big-endian UTF-16 with a mark', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 without a mark', utf16],
  ['big-endian UTF-16 without a mark', (text) => utf16(text).swap16()],
  ['white space before the ISA', (text) => `\r\n  \t${text}`],
  ['a mailbox banner', (text) => `*** MAILBOX: 1 ISA* file for LISA, VISA: paid ***\n${text}`, /not X12/],
  ['Ctrl-Z at the end', (text) => `${text}\x1a`],
  ['NULs at the end', (text) => text + '\0'.repeat(70_000)],
  ['no final terminator', (text) => text.slice(0, -2)],
  ['no final terminator, then Ctrl-Z', (text) => `${text.slice(0, -2)}\r\n\x1a`],
  ['other delimiters', (text) => delimited(text, '|>!')],
  ['control characters as delimiters', (text) => delimited(text, '\x1d\x1f\x1c')],
  ['a tab between elements', (text) => delimited(text, '\t:~')],
  ['delimiters beyond ASCII in UTF-8', (text) => delimited(text, '¦»…')],
  ['delimiters beyond ASCII in Windows-1252', (text) => Buffer.from(delimited(text, '\xa6\xbb\x85'), 'latin1')],
  ['an ISA without its padding', (text) => text.replace(/^.*/, (isa) => isa.replaceAll(' ', '')), /widths/],
  ['a letter in ISA11', (text) => text.replace(/\*.\*00.01\*/, '*U*00501*'), /ISA11/],
  ['ISA12 against GS08', (text) => text.replace(/\*00([45])01\*/, (_, v) => `*00${9 - v}01*`), /ISA12/],
  ['a version without errata', (text) => text.replace(/(X222|X098)A1/g, '$1')],
  ['the second errata', (text) => text.replace(/(X222|X098)A1/g, '$1A2')],
  ['a TA1 before the GS', (text) => text.replace('GS*', 'TA1*000000009*261101*0900*A*000~\nGS*')],
  ['a gzip', (text) => gzipSync(text)],
  ['a zip', (text) => zip({ 'week/': '', 'week/claims.837': text, '__MACOSX/._claims.837': 'x' })],
  ['a zip with a letter', (text) => zip({ 'note.txt': 'Dear board', 'a.837': text }), /"note.txt" in the zip/],
  ['a gzip in a zip', (text) => zip({ 'claims.837.gz': gzipSync(text) })],
  ['trailing empty elements', (text) => text.replace(/^(?!ISA)(.*)~/gm, '$1**~')],
  [
    'lower-case codes',
    (text) => text.replace(/^(SV1|HI|DTP|SBR|HL|BHT|GS|ST)\*.*|\*(IL|MI|XX|6R|1G)\*/gm, (s) => s.toLowerCase()),
  ],
  ['a diagnosis with its decimal point', (text) => text.replaceAll(':F329', ':F32.9')],
  ['5-digit ZIP codes', (text) => text.replace(/\*(43215)\d{4}~/g, '*$1~')],
  ['amounts with decimals and zeros', (text) => text.replace(/^(CLM\*\w+\*)(\d+)\*/gm, '$10$2.00*')],
  [
    'spaces around values',
    (text) => text.replace(/^(SV1|CLM|NM1)(.*)~/gm, (_, id, rest) => `${id}${rest.replaceAll('*', '* ')} ~`),
  ],
  ['a range of one day', (text) => text.replace(/472\*D8\*(\d+)/g, '472*RD8*$1-$1')],
  ['a fault in what cannot affect payment', (text) => text.replace('*OH*', '*OHIO*'), ANY_WARNING],
];

function withShortZip({ billingProvider, ...rest }) {
  const site = { ...billingProvider.site, zip: billingProvider.site.zip?.slice(0, 5) };
  return { ...rest, billingProvider: { ...billingProvider, site } };
}

describe.each([
  ['5010', COUNSELING, { submissions: 18, lines: 31, billed: '3266.65' }],
  ['4010', RECOVERY, { submissions: 4, lines: 5, billed: '380.00' }],
])('a %s file', (_, clean, counts) => {
  it.each(FORMS.map(([name, change, warning]) => ({ name, change, warning })))(
    'gives the same claims with $name',
    async ({ change, warning }) => {
      const { problems, ...inspection } = await inspected(change(clean));
      expect(inspection).toMatchObject({ accepted: true, ...counts });
      expect(problems.filter(({ level }) => level !== 'warning')).toEqual([]);
      expect(problems.map(({ message }) => message).join()).toMatch(warning ?? /^$/);
      expect((await submissionsOf(change(clean), 7)).map(withShortZip)).toEqual(
        (await submissionsOf(clean)).map(withShortZip),
      );
    },
  );
});

describe('several envelopes in a file', () => {
  const secondGroup = /^GS[^]*^GE.*\n/m.exec(RECOVERY)[0];

  it.each([
    ['interchanges with their own delimiters', COUNSELING + flat(delimited(RECOVERY, '|>!'))],
    ['interchanges wrapped as one text', wrapped(COUNSELING + delimited(RECOVERY, '~*:'), 80)],
    ['interchanges, the first with no final terminator', `${COUNSELING.slice(0, -2)}\ufeff${RECOVERY}`],
    ['groups', COUNSELING.replace('IEA*1', `${secondGroup}IEA*2`)],
    ['files in a zip', zip({ a: COUNSELING, b: utf16(RECOVERY) })],
    ['members of a gzip', Buffer.concat([gzipSync(COUNSELING), gzipSync(RECOVERY)])],
  ])('reads %s', async (_, content) => {
    expect(await inspected(content)).toMatchObject({ accepted: true, submissions: 22, lines: 36, billed: '3646.65' });
    expect(await submissionsOf(content)).toEqual([
      ...(await submissionsOf(COUNSELING)),
      ...(await submissionsOf(RECOVERY)),
    ]);
  });

  it('lets HL numbers start again in each set', async () => {
    expect(await inspected(withSets(RECOVERY, RECOVERY))).toMatchObject({ accepted: true, lines: 10, problems: [] });
  });
});

describe('text in elements', () => {
  const named = (name) => edited(RECOVERY, ['SAMPLE*MEDICAID', name]);

  it.each([
    ['UTF-8', Buffer.from(named('MUÑOZ*O’NEIL'))],
    ['Windows-1252', Buffer.from(named('MU\xd1OZ*O\x92NEIL'), 'latin1')],
    ['UTF-16', utf16(named('MUÑOZ*O’NEIL'))],
    [
      'UTF-8 wrapped by bytes',
      Buffer.from(wrapped(Buffer.from(named('MUÑOZ*O’NEIL')).toString('latin1'), 1), 'latin1'),
    ],
  ])('reads accented names in %s', async (_, content) => {
    const [{ subscriber }] = await submissionsOf(content, 1);
    expect(subscriber).toMatchObject({ lastName: 'MUÑOZ', firstName: 'O’NEIL', id: '4100001' });
  });

  it.each([
    ['on one line', (text) => text],
    ['wrapped at every byte', (text) => wrapped(text, 1)],
  ])('reads a Windows-1252 name whose bytes are also valid UTF-8, %s', async (_, form) => {
    const [{ subscriber }] = await submissionsOf(Buffer.from(form(named('ZO\xcb\x92S*D\xc9\x92ANDRE')), 'latin1'), 1);
    expect(subscriber).toMatchObject({ lastName: 'ZOË’S', firstName: 'DÉ’ANDRE' });
  });

  it('keeps ISA in a name, and a component separator in a simple element', async () => {
    const [first] = await submissionsOf(edited(named('ISA*LISA'), ['CLM*B01', 'CLM*B:01']));
    expect(first).toMatchObject({ patientControlNumber: 'B:01', subscriber: { lastName: 'ISA', firstName: 'LISA' } });
  });

  it.each([
    ['100', 10000],
    ['100.5', 10050],
    ['.5', 50],
  ])('reads the amount %s', async (sent, cents) => {
    const [first] = await submissionsOf(edited(RECOVERY, ['HF*80*', `HF*${sent}*`]));
    expect(first.lines[0].billed).toBe(cents);
  });
});
