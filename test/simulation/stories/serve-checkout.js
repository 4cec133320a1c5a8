// Serves the built checkout that it is given, on the date that its parent last sent.
const { join } = require('node:path');

const built = (path) => require(join(process.argv[2], 'dist', path));
const { Clock, Settings } = built('libs/kernel/src');
const { startServer } = built('apps/api/src/start-server');

const clock = new Clock();
process.on('message', (date) => {
  clock.moveTo(date);
  process.send(date);
});
process.on('disconnect', () => process.exit());
startServer(new Settings(process.env), clock, { host: '127.0.0.1', port: 0, worker: true }).then(({ url }) =>
  process.send(url),
);
