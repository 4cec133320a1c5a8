import { UserService } from '#access';
import { DatabaseService } from '#database';
import { Office } from './support/office';

const PASSWORD = 'a long enough phrase';

describe('access', () => {
  let office, admin, database;
  let users = 0;
  const signIn = (agent, name, password = PASSWORD) => agent.post('/v1/sign-in').send({ name, password });
  const newUser = async (roles = ['claims'], board = null) => {
    const name = `user${++users}`;
    await office.get(UserService).create(office.actor, { name, roles, board, upi: null }, PASSWORD);
    return name;
  };
  const signedIn = async (name) => {
    const browser = office.anonymous();
    await signIn(browser, name).expect(200);
    return browser;
  };
  const withToken = (token) => office.anonymous().auth(token, { type: 'bearer' });

  beforeAll(async () => {
    office = await Office.withReference();
    admin = await office.as('admin');
    database = office.get(DatabaseService);
  });
  afterAll(() => office.close());

  test('the first admin is made by command, with a generated password that is stored only as a scrypt hash', async () => {
    const { password } = await office.run('users', 'create', '--name', 'First', '--role', 'admin');
    const { body, headers } = await signIn(office.anonymous(), 'FIRST', password).expect(200);
    expect(body).toMatchObject({ name: 'first', roles: ['admin'], board: null, idleMinutes: 15 });
    expect(body.permissions).toContain('access.write');
    expect(body.permissions).not.toContain('payments.run');
    expect(headers['set-cookie'][0]).toMatch(/; HttpOnly; SameSite=Strict$/);
    const { passwordHash } = await database.one(`SELECT password_hash FROM users WHERE name = 'first'`);
    expect(passwordHash).toMatch(/^scrypt\$32768\$/);
  });

  test.each([
    [{ roles: ['admin'], board: '25B' }, 'statewide'],
    [{ roles: ['provider'] }, 'needs the UPI'],
    [{ roles: ['provider', 'claims'], upi: '10045' }, 'cannot be joined'],
    [{ roles: ['claims'], upi: '10045' }, 'Only the provider role'],
    [{ roles: ['claims'], board: '99Z' }, 'no board 99Z'],
    [{ roles: ['provider'], upi: '99999' }, 'no provider 99999'],
    [{ roles: [] }, 'at least one role'],
    [{ roles: ['owner'] }, 'one of admin'],
  ])('neither a user nor a token is given %j', async (grant, message) => {
    for (const path of ['/v1/users', '/v1/tokens']) {
      const { body } = await admin
        .post(path)
        .send({ name: 'someone', ...grant })
        .expect(400);
      expect(body.message).toContain(message);
    }
  });

  test.each(['eleven-char', 'aaaaaaaaaaaaaaaa', 'someonesomeone1'])('the password %s is too weak', async (password) => {
    const { body } = await admin
      .post('/v1/users')
      .send({ name: 'someone', roles: ['claims'], password })
      .expect(400);
    expect(body.code).toBe('WEAK_PASSWORD');
  });

  test('five failures lock an account, even when sent together, until time passes or an admin lifts it', async () => {
    const name = await newUser();
    const fail = () => Promise.all([1, 2, 3, 4, 5].map(() => signIn(office.anonymous(), name, 'wrong').expect(401)));
    await fail();
    const locked = await signIn(office.anonymous(), name).expect(401);
    expect(locked.body).toEqual((await signIn(office.anonymous(), 'nobody').expect(401)).body);
    await admin.post(`/v1/users/${name}/enable`).expect(200);
    await signedIn(name);
    await fail();
    await database.execute(`UPDATE users SET locked_until = locked_until - interval '15 minutes'`);
    await signedIn(name);
  });

  test('a sign-in ends when idle, after twelve hours, and at sign-out', async () => {
    const name = await newUser();
    for (const aging of [`last_seen_at = now() - interval '16 minutes'`, `started_at = now() - interval '13 hours'`]) {
      const browser = await signedIn(name);
      await database.execute(`UPDATE sessions SET last_seen_at = now() - interval '14 minutes'`);
      await browser.get('/v1/me').expect(200);
      await database.execute(`UPDATE sessions SET ${aging}`);
      await browser.get('/v1/me').expect(401);
    }
    const [cookie] = (await signIn(office.anonymous(), name)).headers['set-cookie'];
    await office.anonymous().post('/v1/sign-out').set('Cookie', cookie).expect(204);
    await office.anonymous().get('/v1/me').set('Cookie', cookie).expect(401);
  });

  test('a cookie does not work from another site', async () => {
    const browser = await signedIn(await newUser());
    await browser.post('/v1/sign-out').set('Origin', 'https://elsewhere.example').expect(403);
    await browser.get('/v1/me').set('Sec-Fetch-Site', 'same-site').expect(403);
    await browser.get('/v1/me').set('Sec-Fetch-Site', 'same-origin').expect(200);
  });

  test("disabling ends a user's sign-ins and tokens at once, and enabling does not bring them back", async () => {
    const name = await newUser(['admin']);
    const browser = await signedIn(name);
    const { token } = (
      await browser
        .post('/v1/tokens')
        .send({ name: 'script', roles: ['admin'] })
        .expect(201)
    ).body;
    const second = (
      await withToken(token)
        .post('/v1/tokens')
        .send({ name: 'more', roles: ['claims'] })
    ).body.token;
    await browser.post(`/v1/users/${name}/disable`).expect(403);
    await office.run('users', 'disable', name);
    await signIn(office.anonymous(), name).expect(401);
    await office.run('users', 'enable', name);
    for (const caller of [browser, withToken(token), withToken(second)]) await caller.get('/v1/me').expect(401);
  });

  test('new roles hold from the next request, and nobody changes their own', async () => {
    const name = await newUser(['admin']);
    const browser = await signedIn(name);
    await browser
      .put(`/v1/users/${name}/roles`)
      .send({ roles: ['admin', 'finance'] })
      .expect(403);
    await admin
      .put(`/v1/users/${name}/roles`)
      .send({ roles: ['claims'], board: '25b' })
      .expect(200);
    expect((await browser.get('/v1/me')).body).toMatchObject({ roles: ['claims'], board: '25B' });
    await browser.get('/v1/users').expect(403);
  });

  test("changing one's password needs the old one, and ends one's other sign-ins", async () => {
    const name = await newUser();
    const [here, elsewhere] = [await signedIn(name), await signedIn(name)];
    await here.post('/v1/me/password').send({ current: 'wrong', password: 'another long phrase' }).expect(400);
    await here.post('/v1/me/password').send({ current: PASSWORD, password: 'another long phrase' }).expect(204);
    await here.get('/v1/me').expect(200);
    await elsewhere.get('/v1/me').expect(401);
    await signIn(elsewhere, name).expect(401);
  });

  test('a token expires and can be revoked', async () => {
    const create = async (name) =>
      (await office.run('tokens', 'create', '--name', name, '--role', 'provider', '--provider', '010045')).token;
    const [expiring, revoked] = [withToken(await create('expiring')), withToken(await create('revoked'))];
    expect((await expiring.get('/v1/me').expect(200)).body.upi).toBe('10045');
    await database.execute(`UPDATE tokens SET expires_at = expires_at - interval '90 days' WHERE name = 'expiring'`);
    await admin.post(`/v1/tokens/${(await office.run('tokens', 'list'))[0].id}/revoke`).expect(200);
    for (const caller of [expiring, revoked]) await caller.get('/v1/me').expect(401);
    const { items } = (await admin.get('/v1/tokens?limit=2')).body;
    expect(items.map((token) => token.status)).toEqual(['revoked', 'expired']);
  });

  test('the audit trail is kept within a board, and cannot be edited', async () => {
    const name = await newUser(['claims'], '25B');
    await signedIn(name);
    const actions = async (board) => {
      const { body } = await (await office.as('auditor', { board })).get(`/v1/audit?action=user&subject=${name}`);
      return body.items.map((entry) => entry.action);
    };
    expect(await actions('25B')).toEqual(['user.sign-in', 'user.create']);
    expect(await actions('31B')).toEqual([]);
    for (const sql of ['DELETE FROM audit_entries', `UPDATE audit_entries SET actor = ''`, 'TRUNCATE audit_entries']) {
      await expect(database.execute(sql)).rejects.toThrow('cannot be edited');
    }
  });

  test('the access review marks joined duties and unused accounts', async () => {
    const [joined, dormant] = [await newUser(['claims', 'finance']), await newUser(['finance'])];
    await database.execute(`UPDATE users SET created_at = now() - interval '91 days' WHERE name = $1`, [dormant]);
    const holders = await office.run('audit', 'access');
    const findings = (name) => holders.find((holder) => holder.name === name).findings;
    expect(findings(joined)).toEqual(['Both corrects claims and runs payment']);
    expect(findings(dormant)).toEqual(['Not used for over 90 days']);
  });
});
