const { join } = require('node:path');
const ts = require('typescript');
const { TypeSchemas } = require('./type-schemas');

const hasDecorator = (node, pattern) =>
  ts.getDecorators(node)?.some(({ expression }) => pattern.test(expression.getText()));

/** The schema of each route's declared return type, by operation id, with the named schemas that they use. */
function responseSchemas(root) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent({ ...config, include: ['apps/api'] }, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const classes = fileNames
    .toSorted()
    .flatMap((name) => program.getSourceFile(name).statements.filter(ts.isClassDeclaration));

  // Nest names request schemas and operations after their classes, and would let one hide another.
  const names = classes.map((declaration) => declaration.name.text);
  const repeated = names.filter((name, index) => names.indexOf(name) !== index && !/(Query|Path|Params)$/.test(name));
  if (repeated.length > 0) throw new Error(`Two classes of apps/api share a name: ${repeated.join(', ')}`);

  const types = new TypeSchemas(checker, root, [...names, 'Problem']);
  const operations = {};
  for (const controller of classes.filter((declaration) => hasDecorator(declaration, /^Controller\(/))) {
    for (const method of controller.members.filter(ts.isMethodDeclaration)) {
      // A route may be declared by a decorator of the controller's own, so any will do.
      if (!ts.getDecorators(method)) continue;
      const returned = checker.getSignatureFromDeclaration(method).getReturnType();
      operations[`${controller.name.text}_${method.name.getText()}`] = types.of(checker.getAwaitedType(returned));
    }
  }
  const schemas = Object.entries(types.components).sort(([a], [b]) => (a < b ? -1 : 1));
  return { operations, schemas: Object.fromEntries(schemas) };
}

module.exports = { responseSchemas };
