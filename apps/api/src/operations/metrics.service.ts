import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { JOB_STATES, JobService } from '#jobs';

@Injectable()
export class MetricsService {
  private readonly registry = new Registry();
  private watchesProcess = false;

  private readonly requests = new Histogram({
    name: 'claimboard_http_request_duration_seconds',
    help: 'Requests, by the pattern of their route',
    labelNames: ['method', 'route', 'status'],
    registers: [this.registry],
  });

  private readonly jobCounts = new Gauge({
    name: 'claimboard_jobs',
    help: 'Jobs of all processes, by state',
    labelNames: ['state'],
    registers: [this.registry],
  });

  constructor(private readonly jobs: JobService) {}

  countRequest(labels: { method: string; route: string; status: number }, seconds: number): void {
    this.requests.observe(labels, seconds);
  }

  /** In the text format of Prometheus. */
  async text(): Promise<string> {
    // Watching the event loop wakes the process a hundred times a second, so it starts only when someone looks.
    if (!this.watchesProcess) collectDefaultMetrics({ register: this.registry });
    this.watchesProcess = true;
    const counts = await this.jobs.countByState();
    for (const state of JOB_STATES)
      this.jobCounts.set({ state }, counts.find((row) => row.state === state)?.count ?? 0);
    return this.registry.metrics();
  }
}
