// Fails if a library uses a table that is not its own, or an app uses any.
const { tableFaults } = require('./boundaries/tables');
const { LIBRARIES } = require('./libraries');
const { readSources, SERVER } = require('./sources');

const migrations = readSources(['migrations']).map(({ text }) => text);
const faults = tableFaults(readSources(SERVER), migrations.join('\n'), LIBRARIES);

console.log(faults.join('\n') || 'Each table is used only by the library that declares its entity.');
process.exitCode = faults.length > 0 ? 1 : 0;
