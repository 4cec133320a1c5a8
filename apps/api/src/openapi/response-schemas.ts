import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT, Refusal } from '#kernel';
import type { Schema } from './openapi-types';

const BUILT = join(PACKAGE_ROOT, 'dist', 'responses.json');

interface ResponseSchemas {
  /** By operation id. */
  operations: Record<string, Schema>;
  schemas: Record<string, Schema>;
}

/** The build makes these from the return types of the controllers. */
export function readResponseSchemas(): ResponseSchemas {
  if (!existsSync(BUILT))
    throw new Refusal('NOT_FOUND', 'The API reference is not built. Run `npm run build`.', 'notFound');
  return JSON.parse(readFileSync(BUILT, 'utf8')) as ResponseSchemas;
}
