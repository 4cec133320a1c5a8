const { LIBRARIES } = require('./scripts/libraries');

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...LIBRARIES.map((library, index) =>
      forbid(
        'only-leftward',
        { path: `^libs/${library}/` },
        { path: '^(libs|apps|test)/', pathNot: `^libs/(${LIBRARIES.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid(
      'only-through-index',
      { path: '^((?:libs|apps)/[^/]+|migrations)/' },
      { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/src/index\\.ts$'] },
    ),
    forbid(
      'plain-typescript',
      { path: '^libs/(kernel|bytes|x12|tabular)/' },
      { path: '(^|/)node_modules/(@nestjs|typeorm|express|pg|pg-[^/]+)/' },
    ),
    forbid(
      'no-http-in-libraries',
      { path: '^libs/' },
      { path: '(^|/)node_modules/(express|@nestjs/(swagger|platform-express))/' },
    ),
    forbid('core-knows-no-app', { path: '^apps/core/' }, { path: '^apps/(api|cli|web)/' }),
    forbid('api-knows-no-command', { path: '^apps/api/' }, { path: '^apps/(cli|web)/' }),
    forbid('workbench-uses-only-http', { path: '^apps/web/' }, { path: '^(libs|apps/(api|cli|core))/' }),
    forbid('no-cycles', {}, { circular: true }),
    // The workbench's API types are generated, and the type check covers them.
    forbid('resolvable', {}, { couldNotResolve: true, pathNot: 'dist/api-schema$' }),
    forbid(
      'installed-with-the-package',
      { pathNot: '^apps/web/' },
      { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.spec\\.tsx?$' },
    preserveSymlinks: true,
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'import', 'node', 'default'] },
  },
};
