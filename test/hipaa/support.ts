import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE } from '../support/office';
import { edited } from '../support/x12-files';
import { submit } from '../files/support';
import { readBack } from './response-guides';

export { asTest, segments, submit, upload } from '../files/support';

export const [ELIGIBILITY, STATUS, AUTHORIZATION, ENROLLMENT] = [
  'eligibility.270',
  'status.276',
  'authorization.278',
  'enrollment.834',
].map((name) => readFileSync(join(EXAMPLE, name), 'latin1'));

/** The file with other segments from the first that starts so up to its SE. `body` separates them by `~` or lines. */
export function withTail(file, start, body) {
  const tail = body.trim().split(/\s*[~\n]\s*/);
  const from = file.indexOf(`\n${start}`) + 1;
  return edited(`${file.slice(0, from)}${tail.join('~\n')}~\n${file.slice(file.indexOf('\nSE*') + 1)}`);
}

/** Every response that a test sees is first read back under its guide. */
export async function checked(response) {
  expect(await readBack(response)).toMatchObject({ accepted: true, problems: [] });
  return response;
}

/** Submits by the command, and gives the response of that kind. */
export async function responseTo(office, content, kind) {
  return checked((await submit(office, content)).texts[kind][0]);
}

export function download(request) {
  return request.buffer().parse((response, done) => {
    let text = '';
    response.on('data', (chunk) => (text += chunk)).on('end', () => done(null, text));
  });
}

/** Asks for an answer in the HTTP reply. */
export async function ask(client, content) {
  return checked(
    (await download(client.post('/v1/inquiries').type('application/edi-x12').send(content)).expect(200)).body,
  );
}
