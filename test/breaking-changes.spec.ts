import { breakingChanges } from '../scripts/openapi/breaking-changes';

const json = (schema) => ({ content: { 'application/json': { schema } } });

function api(change = () => {}) {
  const claim = { type: 'object', required: ['net'], properties: { net: { type: 'string' } } };
  const body = { type: 'object', properties: { reason: { type: 'string', enum: ['A', 'B'] } } };
  const operation = {
    operationId: 'ClaimsController_hold',
    'x-roles': ['admin', 'claims'],
    parameters: [{ name: 'board', in: 'query', schema: { type: 'string' } }],
    requestBody: json(body),
    responses: { 200: json({ type: 'array', items: { $ref: '#/components/schemas/Claim' } }) },
  };
  const paths = { '/hold': { post: operation } };
  const schemas = { Claim: claim };
  change({ paths, operation, body, claim, schemas });
  return { paths, components: { schemas } };
}

function renameClaim({ schemas, operation }) {
  schemas.ClaimView = schemas.Claim;
  delete schemas.Claim;
  operation.responses[200] = json({ type: 'array', items: { $ref: '#/components/schemas/ClaimView' } });
}

test.each([
  ['a route removed', ({ paths }) => delete paths['/hold'], 'is gone'],
  [
    'an operation renamed',
    ({ operation }) => (operation.operationId = 'Holds_hold'),
    'no longer ClaimsController_hold',
  ],
  ['an operation id lost', ({ operation }) => delete operation.operationId, 'no longer ClaimsController_hold'],
  ['a schema renamed', renameClaim, 'The schema Claim is gone or renamed'],
  ['a role removed', ({ operation }) => operation['x-roles'].pop(), 'claims may no longer call it'],
  ['a filter removed', ({ operation }) => operation.parameters.pop(), 'query:board is no longer taken'],
  ['a filter made required', ({ operation }) => (operation.parameters[0].required = true), 'board is now required'],
  ['a field made required', ({ body }) => (body.required = ['reason']), 'reason is now required'],
  ['a choice removed', ({ body }) => body.properties.reason.enum.pop(), 'reason takes fewer values'],
  ['a result removed', ({ claim }) => delete claim.properties.net, 'net is no longer given'],
  ['a result made optional', ({ claim }) => (claim.required = []), 'net may now be left out'],
  ['a result made a number', ({ claim }) => (claim.properties.net.type = 'number'), 'net has another type'],
  ['a result made nullable', ({ claim }) => (claim.properties.net.nullable = true), 'net has another type'],
])('%s breaks the API', (_, change, message) => {
  expect(breakingChanges(api(), api(change))).toEqual([expect.stringContaining(message)]);
});

test('additions break nothing', () => {
  const grown = api(({ paths, operation, body, claim, schemas }) => {
    schemas.Note = { type: 'string' };
    paths['/deny'] = { post: operation };
    operation['x-roles'].push('finance');
    body.properties.reason.enum.push('C');
    body.properties.note = { type: 'object', required: ['text'], properties: { text: { type: 'string' } } };
    claim.properties.billed = { type: 'string' };
  });
  expect(breakingChanges(api(), grown)).toEqual([]);
});
