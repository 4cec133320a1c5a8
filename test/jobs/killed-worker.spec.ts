import { DatabaseService } from '#database';
import { WorkerService } from '#jobs';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { launch } from '../support/processes';

test('the job of a killed worker is finished by another', async () => {
  const office = await Office.withExampleWeek();
  await office.get(WorkerService).stop();
  const database = office.get(DatabaseService);
  const jobWhen = (state) =>
    eventually(() => database.outside(() => database.first('SELECT * FROM jobs WHERE state = $1', [state])));
  const finance = await office.on('2026-11-09').as('finance');
  const first = launch(['worker'], office.environment);

  const { reply } = await database.transaction(async () => {
    // Keeps the weekly run from ending before the kill.
    await database.execute('LOCK payments');
    const reply = finance
      .post('/v1/cycle')
      .send({})
      .then(({ ok }) => ok);
    await jobWhen('running');
    await first.stop('SIGKILL');
    return { reply };
  });
  const second = launch(['worker'], office.environment);
  try {
    expect(await jobWhen('done')).toMatchObject({ attempts: 2, asOf: '2026-11-09' });
    expect(await reply).toBe(true);
    const { items } = (await finance.get('/v1/payments')).body;
    expect(items.map(({ amount }) => amount).sort()).toEqual(['1426.67', '261.00', '96.66']);
  } finally {
    expect(await second.stop()).toMatchObject({ status: 0 });
    await office.close();
  }
});
