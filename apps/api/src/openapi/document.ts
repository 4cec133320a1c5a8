import type { INestApplication } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { required } from '#kernel';
import { productVersion } from '../version';
import { SESSION_COOKIE } from '../http/credentials';
import type { Operation } from './openapi-types';
import { completeOperation } from './operation';
import { PROBLEM, PROBLEM_RESPONSES } from './problems';
import { readResponseSchemas } from './response-schemas';

const DESCRIPTION = `The claims back office for county behavioral-health boards.

Amounts are strings with two decimals, units are decimal strings, and dates are \`YYYY-MM-DD\`.
A list is \`{"items", "next"}\`: pass \`next\` as \`cursor\` for the page after.
A record of another board or provider answers 404.`;

function handlersById(api: INestApplication): Map<string, object> {
  const handlers = new Map<string, object>();
  for (const { metatype } of api.get(DiscoveryService).getControllers()) {
    const methods = Object.getOwnPropertyDescriptors(metatype?.prototype as object);
    for (const [name, { value }] of Object.entries(methods)) handlers.set(`${metatype?.name}_${name}`, value as object);
  }
  return handlers;
}

export function describeApi(api: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Claimboard')
    .setDescription(DESCRIPTION)
    .setVersion(productVersion())
    .addSecurity('token', { type: 'http', scheme: 'bearer' })
    .addSecurity('signIn', { type: 'apiKey', in: 'cookie', name: SESSION_COOKIE })
    .build();
  const document = SwaggerModule.createDocument(api, base);
  const handlers = handlersById(api);
  const responses = readResponseSchemas();
  for (const operations of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(operations) as [string, Operation][]) {
      const id = required(operation.operationId, 'an operation id');
      completeOperation(
        operation,
        method,
        required(handlers.get(id), `the handler of ${id}`),
        responses.operations[id],
      );
    }
  }
  const schemas = { ...document.components?.schemas, ...responses.schemas, Problem: PROBLEM };
  return { ...document, components: { ...document.components, schemas, responses: PROBLEM_RESPONSES } };
}
