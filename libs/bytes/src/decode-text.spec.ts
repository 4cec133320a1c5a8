import { decodeText } from '.';

const utf8 = (text) => Buffer.from(text);
const raw = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const joined = (...parts) => Buffer.concat(parts);
const AS_X12 = { wrapped: true };
const AS_TABLE = { markOtherCodePages: true };

async function decoded(chunks, options) {
  let text = '';
  for await (const part of decodeText(chunks, options)) text += part;
  return text;
}

/** The different texts that come of cutting the bytes at each point, and at all points. */
async function readings(bytes, options) {
  const cuts = [...bytes.keys()].map((at) => [bytes.subarray(0, at), bytes.subarray(at)]);
  const singly = [...bytes].map((byte) => Buffer.of(byte));
  return [...new Set(await Promise.all([...cuts, singly].map((chunks) => decoded(chunks, options))))];
}

describe.each([
  ['X12', AS_X12],
  ['a table', AS_TABLE],
])('for %s, wherever the bytes are cut', (_, options) => {
  it.each([
    ['DÉ’ANDRE', raw('D\xc9\x92ANDRE')],
    ['DÉ’andre', raw('D\xc9\x92andre')],
    ['JOSÉ’s ZOË’S “RENÉ” JOSÉ–LUIS', raw('JOS\xc9\x92s ZO\xcb\x92S \x93REN\xc9\x94 JOS\xc9\x96LUIS')],
    ['JOSÉ\xa0de', raw('JOS\xc9\xa0de')],
    ['‘RENÉ’…', raw('\x91REN\xc9\x92\x85')],
    ['Muñozé €5 Šimon', raw('Mu\xf1oz\xe9 \x805 \x8aimon')],
    ['é', raw('\xe9')],
  ])('reads Windows-1252 %s', async (text, bytes) => {
    expect(await readings(bytes, options)).toEqual([text]);
  });

  it.each(['DÉ’ANDRE', 'Zoë 竭 😀', 'Kɔfi Məmmədov', 'Иванов Ёж', 'JOSE\u0301', '\ufeffa\r\né\r\né\n', 'ab'])(
    'reads %j in UTF-8 and in UTF-16',
    async (text) => {
      expect(await readings(utf8(text), options)).toEqual([text]);
      for (const marked of [`\ufeff${text}`, `id${text}`]) {
        expect(await readings(utf16(marked), options)).toEqual([marked]);
        expect(await readings(utf16(marked).swap16(), options)).toEqual([marked]);
      }
    },
  );

  it.each([
    ['Zoë 竭 JOSÉ’S Muñozé', joined(utf8('Zoë 竭 '), raw('JOS\xc9\x92S Mu\xf1oz\xe9'))],
    ['JOSÉ’S', joined(utf8('JOSÉ'), raw('\x92S'))],
    ['a…\ufeffb', joined(raw('a\x85'), utf8('\ufeffb'))],
    ['name', joined(utf16('name'), raw('\x1a'))],
  ])('reads %j from a mix of encodings', async (text, bytes) => {
    expect(await readings(bytes, options)).toEqual([text]);
  });

  it('reads a run of UTF-8 that is too long to hold', async () => {
    const bytes = utf8('竭'.repeat(100_000));
    const chunks = Array.from({ length: 30 }, (_, at) => bytes.subarray(at * 10_001, (at + 1) * 10_001));
    expect(await decoded(chunks, options)).toBe('竭'.repeat(100_000));
  });
});

it('joins a character that a line break cut, only where lines may be wrapped', async () => {
  expect(await readings(raw('MU\xc3\r\n\x91OZ \xe7\n\xab\n\xad'), AS_X12)).toEqual(['MUÑOZ 竭']);
  expect(await readings(raw('K\r\n\xc9\r\n\x94\r\nfi'), AS_X12)).toEqual(['K\r\nɔ\r\nfi']);
  expect(await readings(raw('JOS\xc9\r\n\x93Joe\x94'), AS_TABLE)).toEqual(['JOSÉ\r\n“Joe”']);
});

it('marks another code page only where asked, since delimiters look the same', async () => {
  expect(await readings(raw('1,\xcc\xf3\xeb\xee,a\x81b'), AS_TABLE)).toEqual(['1,\ufffd,a\ufffdb']);
  expect(await readings(raw('JOS\xc9\xa6\xa6\xa6\xa6MI'), AS_X12)).toEqual(['JOSÉ¦¦¦¦MI']);
});
