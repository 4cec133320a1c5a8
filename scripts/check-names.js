// Fails if two of the server's files export the same name.
const { nameFaults } = require('./boundaries/names');
const { readSources, SERVER } = require('./sources');

const faults = nameFaults(readSources(SERVER));

console.log(faults.join('\n') || 'No exported name is declared twice.');
process.exitCode = faults.length > 0 ? 1 : 0;
