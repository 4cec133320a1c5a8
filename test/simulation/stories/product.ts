import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { Client } from 'pg';
import supertest from 'supertest';
import { emptyDatabaseUrl, onServer } from '../../support/office';
import { claimboard } from '../../support/processes';
import { Api } from '../api';

/** `SIMULATION_CHECKOUT` names another built checkout, such as that of a release. */
const CHECKOUT = resolve(process.env.SIMULATION_CHECKOUT ?? join(__dirname, '../../..'));

/** A build of Claimboard in a process and a database of its own. Only its date is set other than over HTTP. */
export class Product {
  private constructor(
    readonly api,
    private readonly server,
    private readonly databaseUrl,
  ) {}

  static async start() {
    const DATABASE_URL = await emptyDatabaseUrl(
      process.env.SIMULATION_CHECKOUT ? 'template1' : process.env.TEST_SCHEMA_TEMPLATE,
    );
    const env = { DATABASE_URL, CLAIMBOARD_LOG_LEVEL: 'error' };
    const words = 'tokens create --name simulator --role admin --role finance'.split(' ');
    const { token } = await claimboard(words, env, { root: CHECKOUT });
    const server = fork(join(__dirname, 'serve-checkout.js'), [CHECKOUT], { env, execArgv: [] });
    const [url] = await Promise.race([once(server, 'message'), once(server, 'exit')]);
    if (typeof url !== 'string') throw new Error(`The server of ${CHECKOUT} did not start.`);
    return new Product(new Api(supertest.agent(url).auth(token, { type: 'bearer' })), server, DATABASE_URL);
  }

  async on(date) {
    this.server.send(date);
    await once(this.server, 'message');
  }

  /** Changes stored rows behind the product's back, and past its triggers. */
  async tamper(sql) {
    const client = new Client(this.databaseUrl);
    await client.connect();
    await client.query(`SET session_replication_role = replica; ${sql}`).finally(() => client.end());
  }

  async stop() {
    if (this.server.kill('SIGKILL')) await once(this.server, 'exit');
    await onServer(`DROP DATABASE ${this.databaseUrl.split('/').pop()} WITH (FORCE)`);
  }
}
