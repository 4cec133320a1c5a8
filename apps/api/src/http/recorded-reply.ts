import type { OutgoingHttpHeaders } from 'node:http';
import type { Response } from 'express';

const MOST_BYTES = 16 * 1024 * 1024;
const KEPT_HEADERS = ['content-type', 'content-disposition', 'location'];

/**
 * Gives `onReply` the reply before its end is sent, even if the caller has hung up: that is when it is asked for again.
 * The reply is null when it is too large or broke off.
 */
export function recordReply(response: Response, onReply: (reply: Buffer | null) => Promise<void>): void {
  const write = response.write.bind(response) as (...values: unknown[]) => boolean;
  const end = response.end.bind(response) as (...values: unknown[]) => Response;
  const destroy = response.destroy.bind(response);
  const chunks: Buffer[] = [];
  let size = 0;
  let reported: Promise<void> | undefined;
  const collect = (chunk: unknown): void => {
    if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) return;
    size += Buffer.byteLength(chunk);
    if (size <= MOST_BYTES) chunks.push(Buffer.from(chunk));
  };

  response.write = (...values: unknown[]) => {
    collect(values[0]);
    return write(...values);
  };
  response.end = (...values: unknown[]) => {
    collect(values[0]);
    const headers = Object.fromEntries(KEPT_HEADERS.map((name) => [name, response.getHeader(name)]));
    const head = Buffer.from(`${JSON.stringify({ status: response.statusCode, headers })}\n`);
    reported ??= onReply(size > MOST_BYTES ? null : Buffer.concat([head, ...chunks]));
    void reported.then(() => end(...values));
    return response;
  };
  response.destroy = (error) => {
    reported ??= onReply(null);
    return destroy(error);
  };
}

export function sendRecordedReply(response: Response, reply: Buffer): void {
  const split = reply.indexOf('\n');
  const head = JSON.parse(reply.toString('utf8', 0, split)) as { status: number; headers: OutgoingHttpHeaders };
  response.writeHead(head.status, head.headers).end(reply.subarray(split + 1));
}
