const ts = require('typescript');
const { declaredNames, isExported, statementsOf } = require('./syntax');

function exportedNames(file) {
  const statements = statementsOf(file);
  const declared = statements.flatMap(declaredNames);
  const lists = statements.filter((it) => ts.isExportDeclaration(it) && it.exportClause?.elements);
  // Passing a name on declares nothing, unless it is passed on under another.
  const listed = lists.flatMap(({ exportClause, moduleSpecifier }) =>
    exportClause.elements
      .filter(({ name, propertyName }) => propertyName || (!moduleSpecifier && declared.includes(name.text)))
      .map(({ name }) => name.text),
  );
  return new Set([...statements.filter(isExported).flatMap(declaredNames), ...listed]);
}

/** A name that two files export means two things, and a search for it finds both. */
function nameFaults(files) {
  const paths = new Map();
  for (const file of files) {
    for (const name of exportedNames(file)) paths.set(name, [...(paths.get(name) ?? []), file.path]);
  }
  return [...paths]
    .filter(([, places]) => places.length > 1)
    .map(([name, places]) => `${name} is exported by ${places.join(' and ')}. Rename one.`);
}

module.exports = { nameFaults };
