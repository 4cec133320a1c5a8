// Writes the API's types, which the workbench's client is checked against, from docs/openapi.json.
import { mkdir, writeFile } from 'node:fs/promises';
import openapiTS, { astToString } from 'openapi-typescript';

const options = { defaultNonNullable: false, emptyObjectsUnknown: true };
const types = await openapiTS(new URL('../../docs/openapi.json', import.meta.url), options);
await mkdir(new URL('dist', import.meta.url), { recursive: true });
await writeFile(new URL('dist/api-schema.d.ts', import.meta.url), astToString(types));
