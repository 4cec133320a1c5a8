// The Nest CLI has no hook for a build step, so this compiler plug-in does the step when it is loaded, and changes no code.
const { buildResponses } = require('./build-responses');

buildResponses();

module.exports = { before: () => () => (file) => file };
