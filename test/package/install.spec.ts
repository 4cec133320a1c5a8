import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '#kernel';
import { claimboard, launch, serve } from '../support/processes';
import { debugStack, loggedFrames, placeOfBadSetting } from '../support/stacks';

const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;
// As from a new shell, with none of the settings that `npm run` hands down.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name)),
);
const npm = (cwd, ...words) => execFileSync('npm', [...words, '--loglevel=error'], { cwd, env, encoding: 'utf8' });

const outside = mkdtempSync(join(tmpdir(), 'claimboard package '));
afterAll(() => rmSync(outside, { recursive: true, force: true }));

/** Installs in a private folder with a space in its path, and gives the options to run it there. */
function install(name, ...source) {
  const cwd = join(outside, name);
  mkdirSync(cwd, { mode: 0o700 });
  writeFileSync(join(cwd, 'package.json'), '{}');
  npm(cwd, 'install', '--no-audit', '--no-fund', '--prefer-offline', ...source);
  expect(existsSync(join(cwd, 'node_modules/.bin/claimboard'))).toBe(true);
  return { cwd, root: join(cwd, 'node_modules/claimboard') };
}

async function expectItToWork(options, data) {
  const demo = await launch(['demo'], {}, options).ended;
  expect(demo).toMatchObject({ status: 0, stdout: expect.stringContaining('835') });

  const settings = { CLAIMBOARD_DATA: data };
  await claimboard(['init', 'starter', '--starter'], settings, options);
  expect((await claimboard(['import', 'starter'], settings, options)).files[0]).toMatchObject({ added: 1 });
  await claimboard(['rules', 'load', 'starter/rules'], settings, options);
  const server = await serve(settings, options);
  try {
    const { token } = await claimboard(['tokens', 'create', '--name', 'test', '--role', 'admin'], settings, options);
    const get = (path) => fetch(new URL(path, server.url), { headers: { Authorization: `Bearer ${token}` } });
    expect(await (await get('/v1/claims')).json()).toEqual({ items: [], next: null });
    const [, script] = /<script[^>]+src="([^"]+)"/.exec(await (await get('/')).text());
    expect((await get(script)).headers.get('content-type')).toContain('javascript');
    expect((await (await get('/openapi.json')).json()).components.schemas).toHaveProperty('ClaimView');
    expect((await get('/docs/swagger-ui-bundle.js')).status).toBe(200);
  } finally {
    expect(await server.stop()).toMatchObject({ status: 0 });
  }
}

describe('the tarball, installed with install scripts skipped', () => {
  let options;
  beforeAll(() => {
    npm(PACKAGE_ROOT, 'pack', '--pack-destination', outside);
    const tarball = readdirSync(outside).find((name) => name.endsWith('.tgz'));
    options = install('from tarball', '--ignore-scripts', join(outside, tarball));
  });

  // First, while nothing has yet been able to write in the install. Only root can become someone else.
  (isRoot ? test : test.skip)('works for an ordinary user who cannot write in the install', async () => {
    const home = join(outside, 'home');
    mkdirSync(home, { mode: 0o700 });
    // Node itself may lie in root's home.
    const node = join(home, 'node');
    copyFileSync(process.execPath, node);
    execFileSync('chown', ['-R', `${NOBODY}:${NOBODY}`, home]);
    for (const folder of [outside, options.cwd]) chmodSync(folder, 0o755);
    try {
      await expectItToWork({ ...options, cwd: home, node, uid: NOBODY, gid: NOBODY }, 'county data');
    } finally {
      for (const folder of [outside, options.cwd]) chmodSync(folder, 0o700);
    }
  });

  test('runs the demo and serves the workbench', () => expectItToWork(options, 'county data'));

  test('names the TypeScript source in a stack', async () => {
    const frame = `badSetting (${placeOfBadSetting(options.root)})`;
    expect(await debugStack(options)).toContain(frame);
    expect(await loggedFrames(options.root)).toContain(frame);
  });
});

test('an install from a git URL runs the demo and serves the workbench', async () => {
  await expectItToWork(install('from git', `git+${pathToFileURL(PACKAGE_ROOT)}`), 'county data');
});
