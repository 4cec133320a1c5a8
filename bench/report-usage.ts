import { writeFileSync } from 'node:fs';

// Loaded into each measured command.
process.on('exit', () => writeFileSync(process.env.BENCH_USAGE_FILE ?? '', JSON.stringify(process.resourceUsage())));
