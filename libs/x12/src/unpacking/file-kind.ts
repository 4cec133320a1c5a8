/** How many bytes tell a file's kind. */
export const HEAD_BYTES = 512;

/* eslint-disable no-control-regex -- file signatures are made of control characters */
const SIGNATURES: [RegExp, string][] = [
  [/^\s*%PDF-/, 'a PDF document'],
  [/^PK(\x03\x04|\x05\x06)/, 'a zip archive'],
  [/^\x1f\x8b/, 'a gzip archive'],
  [/^\xd0\xcf\x11\xe0/, 'an Excel or Word document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*)/, 'an image'],
  [/^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/, 'an archive other than zip or gzip'],
  [/^(-----BEGIN PGP MESSAGE|\x85[\x01\x02].\x03)/, 'an encrypted (PGP) message'],
  [/^\{\\rtf/, 'a rich-text document'],
  [/^\xc9\xe2\xc1/, 'text in EBCDIC'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'text in UTF-32'],
];

const TEXT_KINDS: [RegExp, string][] = [
  [/^<(!doctype|html)/i, 'a web page'],
  [/^<[?a-z]/i, 'an XML document'],
  [/^[[{]["[{\]}]/, 'a JSON document'],
  [/^(UNA|UNB)\W/, 'an EDIFACT message'],
  [/^MSH\|/, 'an HL7 message'],
  [/^--.{0,80}Content-Disposition/i, 'a multipart form. Send the file itself as the body'],
  [/[\x01-\x08\x0e-\x19]/, 'binary data'],
  [/^([^,;]{0,40}[,;]){4}/, 'a table (CSV). Reference data is loaded with `import`'],
];
/* eslint-enable no-control-regex */

/** What a file that cannot be X12 is, by its first bytes. */
export function binaryKind(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, HEAD_BYTES);
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1];
}

/** What text without any X12 in it appears to be. `text` has no white space. */
export function textKind(text: string): string {
  const start = text.slice(0, HEAD_BYTES);
  return TEXT_KINDS.find(([shape]) => shape.test(start))?.[1] ?? 'plain text with no ISA segment';
}
