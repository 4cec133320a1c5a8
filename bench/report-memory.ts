import { writeFileSync } from 'node:fs';

// Loaded into each measured command. It gives the peak resident size, in kilobytes.
process.on('exit', () => writeFileSync(process.env.BENCH_MEMORY_FILE ?? '', String(process.resourceUsage().maxRSS)));
