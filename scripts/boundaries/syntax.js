const ts = require('typescript');

/** A file's top-level statements. No types are checked, so it is quick. */
const statementsOf = ({ path, text }) => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).statements;

const isExported = (statement) =>
  statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? false;

/** The names that a declaration makes: one, or one for each variable of a `const`. */
function declaredNames(node) {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredNames);
  if (!node.name) return [];
  return ts.isIdentifier(node.name) ? [node.name.text] : (node.name.elements ?? []).flatMap(declaredNames);
}

module.exports = { declaredNames, isExported, statementsOf };
