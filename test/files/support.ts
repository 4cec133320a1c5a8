import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { DatabaseService } from '#database';

let sent = 0;

/** Submits by the command, and gives its result with the text of each answer under its extension. */
export async function submit(office, content, ...options) {
  const path = office.write(`sent-${++sent}.837`, content);
  const { status, stdout } = await office.command(
    'submit',
    path,
    '--out',
    join(office.folder, 'out'),
    '--json',
    ...options,
  );
  const { files, ...refusal } = JSON.parse(stdout);
  const texts = {};
  for (const written of files[0].written)
    (texts[extname(written).slice(1)] ??= []).push(readFileSync(written, 'latin1'));
  return { ...files[0], exit: status, ...refusal, texts };
}

/** The segments with those ids, as text. */
export function segments(text, ...ids) {
  return [text]
    .flat()
    .join('')
    .split('~\n')
    .filter((segment) => ids.includes(segment.split('*')[0]));
}

/** The ledger, without what depends on how the work was cut or how often it was started. */
export function ledger(office) {
  return office.get(DatabaseService).query(
    `SELECT line_control_number AS line, board, status, not_covered_reason AS reason, net FROM claims
     ORDER BY line_control_number, status, net`,
  );
}

export function upload(client, content, query = '') {
  return client.post(`/v1/files${query}`).type('application/octet-stream').send(Buffer.from(content));
}

export const asTest = (text) => text.replace('*0*P*:', '*0*T*:');

export const MEMBER_COLUMNS = 'uci,last_name,first_name,birth_date,sex';
