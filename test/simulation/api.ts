import { parse } from 'csv-parse/sync';
import { eventually } from '../support/eventually';

function bodyOf({ ok, status, body, request, text }) {
  if (!ok) throw new Error(`${request.method} ${request.url} answered ${status}: ${text}`);
  return body;
}

/** The HTTP API, as one token sees it. An answer that the caller does not expect is an error. */
export class Api {
  constructor(private readonly agent) {}

  async get(path) {
    return bodyOf(await this.agent.get(`/v1/${path}`));
  }

  async text(path) {
    return bodyOf(await this.agent.get(`/v1/${path}`).responseType('blob')).toString();
  }

  async table(kind) {
    return parse(await this.text(`exports/${kind}`), { columns: true, bom: true });
  }

  async list(path, filter = {}) {
    const items = [];
    for (let cursor; cursor !== null;) {
      const page = bodyOf(await this.agent.get(`/v1/${path}`).query({ ...filter, limit: 1000, cursor }));
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }

  async post(path, body = {}) {
    return bodyOf(await this.agent.post(`/v1/${path}`).send(body));
  }

  /** Gives `{ refused: code }` for a conflict with the rules or with a claim's state. */
  async attempt(path, body = {}, refusals = [409]) {
    const response = await this.agent.post(`/v1/${path}`).send(body);
    return refusals.includes(response.status) ? { refused: response.body.code } : bodyOf(response);
  }

  async upload(path, content) {
    return bodyOf(await this.agent.post(`/v1/${path}`).type('application/octet-stream').send(Buffer.from(content)));
  }

  /** Sends an X12 file, and gives its id once it has been taken in. */
  async submit(content) {
    const { id, status } = await this.upload('files', content);
    if (status !== 'finished') await eventually(async () => (await this.get(`files/${id}`)).status === 'finished');
    return id;
  }

  /** The result of a job that a call started. */
  async outcome(started) {
    const isOver = ({ state }) => state !== 'queued' && state !== 'running';
    const job = isOver(started)
      ? started
      : await eventually(() => this.get(`jobs/${started.id}`).then((now) => isOver(now) && now));
    if (job.state !== 'done') throw new Error(`The job ${job.kind} ended ${job.state}: ${job.refusal?.message}`);
    return job.result;
  }

  async job(path, body = {}) {
    return this.outcome(await this.post(path, body));
  }
}
