const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { PassThrough } = require('node:stream');
const { text } = require('node:stream/consumers');

const checkout = resolve(process.argv[2]);
const released = (path) => require(join(checkout, 'dist', path));

async function openOffice(folder, today) {
  const { Clock, Settings } = released('libs/kernel/src');
  const [environment, clock] = [{ CLAIMBOARD_DATA: join(folder, 'data') }, new Clock(today)];
  const options = { host: '127.0.0.1', port: 0, worker: true };
  const server = await released('apps/api/src/start-server').startServer(new Settings(environment), clock, options);
  return {
    close: server.stop,
    on(date) {
      clock.moveTo(date);
      return this;
    },
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    async run(...words) {
      const terminal = { stdout: new PassThrough(), stderr: process.stderr };
      const printed = text(terminal.stdout);
      const line = [...words, '--as-of', clock.today(), '--json'];
      const status = await released('apps/cli/src/run').run(line, environment, terminal, server.api);
      terminal.stdout.end();
      if (status !== 0) throw new Error(`${words.join(' ')}: ${await printed}`);
      return JSON.parse(await printed);
    },
  };
}

/** Runs `make` on a new database of the built checkout that the command line names. */
async function withReleasedOffice(today, make) {
  const folder = mkdtempSync(join(tmpdir(), 'claimboard-upgrade-'));
  const office = await openOffice(folder, today);
  try {
    await make(office, folder);
  } finally {
    await office.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { checkout, withReleasedOffice };
