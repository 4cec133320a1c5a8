const { rmSync } = require('node:fs');

module.exports = async () => {
  await globalThis.testServer?.leave();
  rmSync(process.env.TEST_FOLDER, { recursive: true, force: true });
};
