import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Response } from 'express';
import { Refusal, type RefusalKind } from '#kernel';

const STATUS: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  notFound: 404,
  conflict: 409,
  tooLarge: 413,
  tooMany: 429,
  unavailable: 503,
};

function describe(error: unknown): { status: number; code: string; message: string } {
  if (error instanceof Refusal) {
    return { ...error.details, status: STATUS[error.kind], code: error.code, message: error.message };
  }
  if (error instanceof HttpException) {
    const status = error.getStatus();
    return { status, code: status === 404 ? 'NOT_FOUND' : 'INVALID', message: error.message };
  }
  console.error(error);
  return { status: 500, code: 'INTERNAL', message: 'Something went wrong on our side.' };
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const problem = describe(error);
    if (response.headersSent) return void response.destroy();
    const body = { title: STATUS_CODES[problem.status], detail: problem.message, ...problem };
    response.status(problem.status).type('application/problem+json').json(body);
  }
}
