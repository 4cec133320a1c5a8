/** Flattens a schema into its fields by path, such as `items[].net`. */
function fieldsOf(document, schema, path = '', required = true, fields = new Map(), within = []) {
  if (!schema || within.includes(schema.$ref)) return fields;
  const descend = (part, partPath, partRequired) => fieldsOf(document, part, partPath, partRequired, fields, within);
  if (schema.$ref) {
    const target = document.components.schemas[schema.$ref.split('/').pop()];
    return fieldsOf(document, target, path, required, fields, [...within, schema.$ref]);
  }
  const field = fields.get(path) ?? { required, types: new Set(), values: new Set(), free: false };
  fields.set(path, field);
  if (schema.type) field.types.add(schema.type);
  if (schema.nullable) field.types.add('null');
  for (const value of schema.enum ?? []) field.values.add(value);
  field.free ||= Boolean(schema.type && !schema.enum);
  for (const part of [...(schema.allOf ?? []), ...(schema.anyOf ?? []), ...(schema.oneOf ?? [])])
    descend(part, path, required);
  descend(schema.items, `${path}[]`, false);
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    descend(property, `${path}.${name}`, schema.required?.includes(name) ?? false);
  }
  return fields;
}

function inputsOf(document, { parameters = [], requestBody }) {
  const fields = new Map([['', { required: true, types: new Set(), values: new Set() }]]);
  for (const { name, schema, required = false, in: place } of parameters) {
    if (place !== 'path') fieldsOf(document, schema, `${place}:${name}`, required, fields);
  }
  for (const [type, { schema }] of Object.entries(requestBody?.content ?? {}))
    fieldsOf(document, schema, `body(${type})`, false, fields);
  return fields;
}

function outputsOf(document, { responses }) {
  const fields = new Map();
  for (const [status, { content = { none: { schema: {} } } }] of Object.entries(responses)) {
    if (!status.startsWith('2')) continue;
    for (const [type, { schema }] of Object.entries(content))
      fieldsOf(document, schema, `${status}(${type})`, true, fields);
  }
  return fields;
}

const lacking = (these, those) => [...these].filter((item) => !those.has(item));

function* inputBreaks(before, after) {
  for (const [path, was] of before) {
    const now = after.get(path);
    if (!now) yield `${path} is no longer taken`;
    else if (lacking(was.types, now.types).length > 0) yield `${path} has another type`;
    else if (!now.free && now.values.size > 0 && (was.free || lacking(was.values, now.values).length > 0))
      yield `${path} takes fewer values`;
  }
  for (const [path, now] of after) {
    // A required field of a new, optional object asks nothing of an old caller.
    const parent = path.slice(0, Math.max(path.lastIndexOf('.'), 0));
    const asked = before.has(parent) || !parent.includes('.');
    if (now.required && !before.get(path)?.required && asked) yield `${path} is now required`;
  }
}

function* outputBreaks(before, after) {
  for (const [path, was] of before) {
    const now = after.get(path);
    if (!now) yield `${path} is no longer given`;
    else if (was.required && !now.required) yield `${path} may now be left out`;
    else if (was.types.size > 0 && lacking(now.types, was.types).length > 0) yield `${path} has another type`;
  }
}

function operationsOf(document) {
  return new Map(
    Object.entries(document.paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(([method, operation]) => [
        `${method.toUpperCase()} ${path.replace(/{\w+}/g, '{}')}`,
        operation,
      ]),
    ),
  );
}

function routeBreaks(released, current) {
  const operations = operationsOf(current);
  return [...operationsOf(released)].flatMap(([name, was]) => {
    const now = operations.get(name);
    if (!now) return [`${name} is gone`];
    const lostRoles = now['x-roles'] ? lacking(was['x-roles'] ?? ['anyone'], new Set(now['x-roles'])) : [];
    return [
      ...(now.operationId === was.operationId ? [] : [`its operation id is no longer ${was.operationId}`]),
      ...lostRoles.map((role) => `${role} may no longer call it`),
      ...inputBreaks(inputsOf(released, was), inputsOf(current, now)),
      ...outputBreaks(outputsOf(released, was), outputsOf(current, now)),
    ].map((change) => `${name}: ${change}`);
  });
}

function lostSchemas(released, current) {
  const names = (document) => new Set(Object.keys(document.components.schemas));
  return lacking(names(released), names(current)).map((name) => `The schema ${name} is gone or renamed`);
}

/** What a program written against `released` would trip over in `current`. A generated client also uses its names. */
function breakingChanges(released, current) {
  return [...routeBreaks(released, current), ...lostSchemas(released, current)];
}

module.exports = { breakingChanges };
