import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { sendDocument } from './download';

const STALLED_MS = 100;

let server;
afterEach(() => server.close().closeAllConnections());

async function download(content) {
  const send = (_, response) =>
    sendDocument(response, { name: 'report.csv', mediaType: 'text/csv', content }, STALLED_MS).catch(() => {});
  server = express().get('/', send).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const [response] = await once(get(`http://127.0.0.1:${server.address().port}/`), 'response');
  return response.on('error', () => {});
}

it('frees the source of a download that nobody reads', async () => {
  let free;
  const freed = new Promise((resolve) => (free = resolve));
  function* endless() {
    try {
      for (;;) yield 'x'.repeat(65_536);
    } finally {
      free(true);
    }
  }
  await download(endless());
  expect(await freed).toBe(true);
});

it('waits for a source that is slow', async () => {
  async function* slow() {
    yield 'first ';
    await sleep(3 * STALLED_MS);
    yield 'second';
  }
  expect(await text(await download(slow()))).toBe('first second');
});
