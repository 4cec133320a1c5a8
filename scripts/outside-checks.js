// Checks that need files from outside the repository. Each runs when its variable names them, and is skipped otherwise.
// Run as a script, this says which are on.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');

const starts = (program) => !spawnSync(program, ['--help']).error;

const CHECKS = {
  X12_SAMPLES: {
    title: "Other projects' X12 files",
    expected: 'a folder of X12 files that holds their index.tsv',
    isThere: (folder) => existsSync(join(folder, 'index.tsv')),
  },
  CHECK_835: {
    title: 'An independent check of the money in 835s',
    expected: 'the program check-835, which this user can run',
    isThere: starts,
  },
  X12VALID: {
    title: "pyx12's validation of the X12 that we write",
    expected: "pyx12's program x12valid, which this user can run",
    isThere: starts,
  },
};

/** The path that a check's variable names, or undefined if the check is off. */
function outsidePath(variable, environment = process.env) {
  return environment[variable] ? resolve(environment[variable]) : undefined;
}

/** A line for each check. A mistyped path throws, so that it cannot pass for a check that ran. */
function outsideChecks(environment = process.env) {
  return Object.entries(CHECKS).map(([variable, { title, expected, isThere }]) => {
    const path = outsidePath(variable, environment);
    if (!path) return `${title}: skipped, since ${variable} is not set`;
    if (!isThere(path)) throw new Error(`${variable} must name ${expected}, and ${path} is not that.`);
    return `${title}: run, with ${variable}=${path}`;
  });
}

if (require.main === module) {
  try {
    console.log(outsideChecks().join('\n'));
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

module.exports = { outsideChecks, outsidePath };
