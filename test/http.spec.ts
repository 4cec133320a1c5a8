import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { DatabaseService } from '#database';
import { eventually } from './support/eventually';
import { buildApiReference } from './support/api-reference';
import { EXAMPLE, Office } from './support/office';
import { serve } from './support/processes';

let office, admin;
const newToken = async () => (await office.run('tokens', 'create', '--name', 'test', '--role', 'admin')).token;
const tokensNamed = async (name) =>
  (await office.get(DatabaseService).one('SELECT count(*) FROM tokens WHERE name = $1', [name])).count;

beforeAll(buildApiReference);
beforeAll(async () => {
  office = await Office.withReference({
    CLAIMBOARD_LOG_LEVEL: 'silent',
    CLAIMBOARD_TRUST_PROXY: 'loopback',
    CLAIMBOARD_SIGN_INS_PER_MINUTE: '2',
  });
  admin = await office.as('admin');
});
afterAll(() => office.close());

describe('Idempotency-Key', () => {
  const create = (caller, key, name, roles = ['claims']) =>
    caller.post('/v1/tokens').set('Idempotency-Key', key).send({ name, roles });

  test('the same request, sent several times at once and again later, is done once and answered alike', async () => {
    const replies = await Promise.all([1, 2, 3, 4].map(() => create(admin, 'one', 'once')));
    replies.push(await create(admin, 'one', 'once'));
    expect(replies.map(({ status, body }) => ({ status, body }))).toEqual(
      Array(5).fill({ status: 201, body: replies[0].body }),
    );
    expect(await tokensNamed('once')).toBe(1);
    const kept = await office.get(DatabaseService).query('SELECT reply FROM kept_replies');
    expect(kept.some(({ reply }) => reply.includes(replies[0].body.token))).toBe(false);
  });

  test('other content or another route under the same key is refused', async () => {
    await create(admin, 'two', 'first').expect(201);
    expect((await create(admin, 'two', 'second').expect(409)).body.code).toBe('IDEMPOTENCY_KEY_REUSED');
    await admin
      .post('/v1/users')
      .set('Idempotency-Key', 'two')
      .send({ name: 'first', roles: ['claims'] })
      .expect(409);
    expect(await tokensNamed('second')).toBe(0);
  });

  test('each caller has keys of their own, and a refused request does not use one up', async () => {
    await create(admin, 'three', 'shared', []).expect(400);
    await create(admin, 'three', 'shared').expect(201);
    await create(await office.as('admin'), 'three', 'shared').expect(201);
    expect(await tokensNamed('shared')).toBe(2);
  });

  test('an upload is compared by its bytes', async () => {
    const upload = (name) =>
      admin
        .post('/v1/files')
        .set('Idempotency-Key', 'four')
        .type('application/edi-x12')
        .send(readFileSync(join(EXAMPLE, name)));
    const [first, second] = await Promise.all([upload('recovery-4010.837'), upload('recovery-4010.837')]);
    expect(first.ok).toBe(true);
    expect([second.status, second.body]).toEqual([first.status, first.body]);
    await upload('counseling-5010.837').expect(409);
  });

  test('a request whose process died is not done again', async () => {
    await create(admin, 'five', 'died').expect(201);
    await office
      .get(DatabaseService)
      .execute(`UPDATE kept_replies SET fingerprint = NULL, touched_at = now() - interval '1 hour'`);
    expect((await create(admin, 'five', 'died').expect(409)).body.code).toBe('IDEMPOTENCY_OUTCOME_UNKNOWN');
    expect(await tokensNamed('died')).toBe(1);
  });
});

describe('a bad request', () => {
  test.each([
    ['malformed JSON', '{"name": oops}', 400, 'not a JSON object'],
    ['a list', '[]', 400, 'not a list'],
    ['a NUL', '{"name": "a\\u0000b", "roles": ["claims"]}', 400, 'NUL'],
    ['half a surrogate pair', '{"name": "\\ud800", "roles": ["claims"]}', 400, 'broken Unicode'],
    ['endless nesting', `{"name": ${'['.repeat(5000)}${']'.repeat(5000)}}`, 400, 'nested'],
    ['an unknown field', '{"name": "a", "roles": ["claims"], "bord": "25B"}', 400, 'bord'],
    ['nothing', '', 400, 'name must be'],
    ['over 1 MB', JSON.stringify({ name: 'a'.repeat(1024 * 1024) }), 413, '1 MB'],
  ])('with %s for a body is a clear problem', async (_, text, status, message) => {
    const { body } = await admin
      .post('/v1/tokens')
      .type('json')
      .send(text)
      .expect('Content-Type', /^application\/problem\+json/);
    expect(body).toMatchObject({ status, message: expect.stringContaining(message) });
  });

  test('a write that takes no body refuses one, and does nothing', async () => {
    const { id } = (await admin.post('/v1/tokens').send({ name: 'kept', roles: ['claims'] })).body;
    const { body } = await admin.post(`/v1/tokens/${id}/revoke`).send({ preview: true }).expect(400);
    expect(body.message).toBe('This route takes no body, but was given preview.');
    expect((await office.run('tokens', 'list')).find((token) => token.id === id).status).toBe('active');
    expect((await admin.post(`/v1/tokens/${id}/revoke`).send({})).body.status).toBe('revoked');
  });

  test('JSON is read whatever type it is sent as, and only from a known caller', async () => {
    await admin.post('/v1/tokens').type('form').send('{"name": "😀", "roles": ["claims"]}').expect(201);
    await office.anonymous().post('/v1/tokens').type('json').send('{').expect(401);
  });

  test.each([
    ['/v1/jobs/%00', 400],
    ['/v1/jobs/%E0%A4%A', 400],
    ['/v1/tokens?cursor=WzFlOTld', 400],
    ['/v1/me?board=25B', 400],
    ['/v1/nothing', 404],
  ])('for %s is a problem', async (path, status) => {
    await admin
      .get(path)
      .expect(status)
      .expect('Content-Type', /^application\/problem\+json/);
  });
});

describe('operations', () => {
  test('health and the reference are open, and load nothing from elsewhere', async () => {
    const anyone = office.anonymous();
    await anyone.get('/healthz').expect(200);
    await anyone.get('/readyz').expect(200);
    const page = await anyone
      .get('/docs')
      .expect(200)
      .expect('Content-Security-Policy', /default-src 'self'/);
    expect(page.text).not.toMatch(/(src|href)=["']?(https?:)?\/\//);
    const { paths } = (await anyone.get('/openapi.json').expect(200)).body;
    expect(paths['/v1/audit'].get).toMatchObject({ 'x-permission': 'audit.read', 'x-roles': ['admin', 'auditor'] });
    expect(paths['/v1/jobs/{id}'].get.responses[200].content['application/json'].schema.required).toContain('progress');
  });

  test('metrics need a statewide token, and name routes by their pattern', async () => {
    await admin.get('/v1/jobs/4100001').expect('Cache-Control', 'no-store');
    await office.anonymous().get('/metrics').expect(401);
    await (await office.as('auditor', { board: '25B' })).get('/metrics').expect(403);
    const { text } = await admin.get('/metrics').expect(200);
    expect(text).toContain('_count{method="GET",route="/v1/jobs/:id",status="404"} 1');
    expect(text).toContain('claimboard_jobs{state="failed"} 0');
  });

  test('sign-ins are limited for each account, and the cookie is Secure behind a proxy that does TLS', async () => {
    const { password } = await office.run('users', 'create', '--name', 'hurried', '--role', 'claims');
    const signIn = (name) =>
      office.anonymous().post('/v1/sign-in').set('X-Forwarded-Proto', 'https').send({ name, password });
    await signIn('hurried').expect('Set-Cookie', /; Secure/);
    await signIn('HURRIED').expect(200);
    await signIn('hurried').expect(429).expect('Retry-After', /^\d+$/);
    await signIn('other').expect(401);
  });

  test('a real server speaks TLS, limits each token, logs no health data, and answers before it stops', async () => {
    const [cert, key] = [join(office.folder, 'cert.pem'), join(office.folder, 'key.pem')];
    const subject = ['-subj', '/CN=claimboard', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-out', cert, '-keyout', key, ...subject],
      { stdio: 'pipe' },
    );
    const { url, stop, output } = await serve({
      DATABASE_URL: office.environment.DATABASE_URL,
      CLAIMBOARD_TLS_CERT: cert,
      CLAIMBOARD_TLS_KEY: key,
      CLAIMBOARD_REQUESTS_PER_MINUTE: '2',
    });
    const [hurried, calm] = [await newToken(), await newToken()];
    const get = (path, token) => supertest(url).get(path).ca(readFileSync(cert)).auth(token, { type: 'bearer' });
    let ended;
    try {
      const { headers } = await get('/v1/audit?subject=LOVELACE', hurried).expect(200);
      await get('/v1/jobs/LOVELACE', hurried).expect(404);
      await get('/v1/me', hurried).expect(429);
      await eventually(() => output.stderr.includes(headers['x-request-id']));

      const database = office.get(DatabaseService);
      const { reply } = await database.transaction(async () => {
        await database.execute('LOCK users');
        const reply = get('/v1/users', calm).then(({ status }) => status);
        await eventually(() =>
          database.first(`SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'users'::regclass`),
        );
        ended = stop();
        await eventually(() =>
          get('/healthz', calm).then(
            () => false,
            () => true,
          ),
        );
        return { reply };
      });
      expect(await reply).toBe(200);
    } finally {
      ended ??= stop();
    }
    const { status, stderr } = await ended;
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/LOVELACE|cb_/);
    expect(
      stderr
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toContainEqual(expect.objectContaining({ route: '/v1/jobs/:id', status: 404 }));
  });
});
