import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import { eventually } from './eventually';

/** Starts the built command as a real process. `options` are those of `spawn`, with `root` for another install. */
export function launch(words, settings, { root = PACKAGE_ROOT, node = process.execPath, ...options } = {}) {
  const env = { PATH: process.env.PATH, ...settings };
  const child = spawn(node, [join(root, 'bin/claimboard.js'), ...words], { env, ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  const printed = (pattern) =>
    eventually(() => {
      const match = pattern.exec(output.stdout);
      if (!match && child.exitCode !== null) throw new Error(`${words.join(' ')} ended: ${output.stderr}`);
      return match?.[0];
    });
  return { child, output, ended, stop, printed };
}

/** Runs a command to its end, and gives its JSON. */
export async function claimboard(words, settings, options = {}) {
  const { status, stdout, stderr } = await launch([...words, '--json'], settings, options).ended;
  if (status !== 0) throw new Error(`${words.join(' ')} gave ${status}: ${stdout}${stderr}`);
  return JSON.parse(stdout);
}

export async function serve(settings, options = {}) {
  const server = launch(['serve', '--port', '0'], settings, options);
  return { ...server, url: await server.printed(/https?:\S+/) };
}
