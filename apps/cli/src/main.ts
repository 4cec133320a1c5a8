import 'reflect-metadata';
import { run } from './run';

void run(process.argv.slice(2), process.env, process).then((status) => (process.exitCode = status));
