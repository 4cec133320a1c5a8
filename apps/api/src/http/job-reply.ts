import { applyDecorators, HttpCode, HttpStatus, type NestInterceptor, UseInterceptors } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { tap } from 'rxjs';
import { isFinished, type Job } from '#jobs';

const acceptedWhileRunning: NestInterceptor<Job, Job> = {
  intercept: (context, next) =>
    next.handle().pipe(
      tap((job) => {
        if (isFinished(job)) return;
        context.switchToHttp().getResponse<Response>().status(HttpStatus.ACCEPTED).location(`/v1/jobs/${job.id}`);
      }),
    ),
};

/** A route that gives a job: 200 once that is finished, and 202 while it goes on. */
export function AsJob(summary: string): MethodDecorator {
  return applyDecorators(
    HttpCode(HttpStatus.OK),
    UseInterceptors(acceptedWhileRunning),
    ApiOperation({ summary, description: 'It runs as a job. After a 202, `GET /v1/jobs/{id}` shows its progress.' }),
    ApiResponse({ status: HttpStatus.OK }),
    ApiResponse({ status: HttpStatus.ACCEPTED }),
  );
}
