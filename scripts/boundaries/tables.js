const ts = require('typescript');
const { declaredNames, isExported, statementsOf } = require('./syntax');

const IN_SQL = /\b(?:FROM|JOIN|INTO|UPDATE|TABLE|TRUNCATE|COPY|USING|LOCK)\s+([a-z_]+)/g;
const AS_ARGUMENT = /\b(?:copyCells|repository|getRepository|Columns|columnsOf)(?:<.*>)?\((?:\w+,)?\s*'([a-z_]+)'/g;
const DECORATOR = /^@(View)?Entity\((?:[^]*?\bname:)??\s*'([a-z_]+)'/;

const namesIn = (text) => [...text.matchAll(IN_SQL), ...text.matchAll(AS_ARGUMENT)].map((match) => match[1]);

/** Null for an app. */
const libraryOf = (path) => /^libs[/\\]([^/\\]+)/.exec(path)?.[1] ?? null;

/** The identifiers that a node evaluates. A type reads no table, and what a function does is its own library's business. */
function valuesIn(node, found = []) {
  if (ts.isIdentifier(node)) found.push(node.text);
  else if (ts.isVariableDeclaration(node)) return node.initializer ? valuesIn(node.initializer, found) : found;
  else if (ts.isPropertyAccessExpression(node)) valuesIn(node.expression, found);
  else if (!ts.isTypeNode(node) && !ts.isFunctionLike(node)) node.forEachChild((child) => void valuesIn(child, found));
  return found;
}

function entitiesIn({ path, statements }) {
  return statements.filter(ts.isClassDeclaration).flatMap((declaration) =>
    (ts.getDecorators(declaration) ?? []).flatMap((decorator) => {
      const [, view, name] = DECORATOR.exec(decorator.getText()) ?? [];
      if (!name) return [];
      const entity = { name, className: declaration.name.text, isView: Boolean(view), owner: libraryOf(path), path };
      return [{ ...entity, reads: namesIn(decorator.getText()) }];
    }),
  );
}

function constantsIn({ path, statements }) {
  return statements.filter(ts.isVariableStatement).flatMap((statement) =>
    declaredNames(statement).map((name) => ({
      name,
      path,
      exported: isExported(statement),
      from: valuesIn(statement),
    })),
  );
}

/** The exported names that stand for entities: their classes, and any constant made from one, such as its columns. */
function handlesOf(entities, files) {
  const handles = new Map(entities.map((entity) => [entity.className, [entity]]));
  const constants = files.filter(({ path }) => libraryOf(path)).flatMap(constantsIn);
  const local = new Map();
  for (let grew = true; grew;) {
    grew = false;
    for (const { name, path, exported, from } of constants) {
      const sources = from.flatMap((used) => local.get(`${path} ${used}`) ?? handles.get(used) ?? []);
      const reached = [...new Set(sources)];
      if (reached.length <= (local.get(`${path} ${name}`)?.length ?? 0)) continue;
      local.set(`${path} ${name}`, reached);
      if (exported) handles.set(name, reached);
      grew = true;
    }
  }
  return handles;
}

/** What a file takes from libraries as values. */
function importedValues({ statements, text }) {
  return statements
    .filter((it) => ts.isImportDeclaration(it) && it.moduleSpecifier.text.startsWith('#'))
    .flatMap(({ importClause }) => {
      const bindings = importClause?.namedBindings;
      if (!bindings || importClause.isTypeOnly) return [];
      if (ts.isNamespaceImport(bindings))
        return text.match(new RegExp(`(?<=\\b${bindings.name.text}\\.)\\w+`, 'g')) ?? [];
      return bindings.elements.filter((it) => !it.isTypeOnly).map((it) => (it.propertyName ?? it.name).text);
    });
}

/**
 * A table or view belongs to the library that declares its entity. Only that library may use a table, by name
 * or through the entity. Later libraries may read a view. An app may use neither.
 */
function tableFaults(sources, migrations, libraries) {
  const files = sources.map((file) => ({ ...file, statements: statementsOf(file) }));
  const entities = files.flatMap(entitiesIn);
  const byName = new Map(entities.toReversed().map((entity) => [entity.name, entity]));
  const handles = handlesOf(entities, files);
  const created = new Set([...migrations.matchAll(/CREATE (?:UNLOGGED TABLE|TABLE|VIEW) (\w+)/g)].map((it) => it[1]));
  const queries = new Map([...migrations.matchAll(/ VIEW (\w+) AS([^;]+);/g)].map((it) => [it[1], namesIn(it[2])]));
  const isAfter = (library, other) => libraries.indexOf(library) > libraries.indexOf(other);
  const faults = new Set();

  for (const { name, owner, path, isView, reads } of entities) {
    if (!owner) faults.add(`${path} declares an entity. Entities belong in a library.`);
    if (byName.get(name).owner !== owner) faults.add(`${path} declares ${name}, as ${byName.get(name).path} does.`);
    for (const read of isView ? (reads.length > 0 ? reads : (queries.get(name) ?? [])) : []) {
      const other = byName.get(read)?.owner;
      if (other && isAfter(other, owner)) faults.add(`${path} declares ${name}, a view over ${read} of ${other}.`);
    }
  }

  for (const file of files) {
    const { path, text } = file;
    const user = libraryOf(path);
    const named = namesIn(text);
    for (const name of named.filter((it) => created.has(it) && !byName.has(it)))
      faults.add(`${path} uses ${name}, which has no entity.`);
    // An app may make a request's class from a record's, so long as it has no database at hand.
    const imported = user || /\bDatabaseService\b|'typeorm'/.test(text) ? importedValues(file) : [];
    const used = [...named.flatMap((it) => byName.get(it) ?? []), ...imported.flatMap((it) => handles.get(it) ?? [])];
    for (const { name, owner, isView } of used.filter((entity) => entity.owner !== user)) {
      if (!user) faults.add(`${path} uses ${name}. SQL and repositories belong in a library.`);
      else if (!isView) faults.add(`${path} uses ${name}, a table of ${owner}.`);
      else if (isAfter(owner, user)) faults.add(`${path} reads ${name}, a view of the later library ${owner}.`);
    }
  }
  return [...faults];
}

module.exports = { tableFaults };
