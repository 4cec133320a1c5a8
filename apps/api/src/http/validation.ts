import { type ValidationError, ValidationPipe } from '@nestjs/common';
import { invalid } from '#kernel';

function faults(errors: ValidationError[], path = ''): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => path + message),
    ...faults(children, `${path}${property}.`),
  ]);
}

/** An unknown field is refused: a misspelled filter must not quietly widen a request. */
export const validation = new ValidationPipe({
  transform: true,
  whitelist: true,
  forbidNonWhitelisted: true,
  stopAtFirstError: true,
  exceptionFactory: (errors) => invalid(`${faults(errors).join('; ')}.`, { errors: faults(errors) }),
});
