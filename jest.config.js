module.exports = {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/browser/', '<rootDir>/test/package/'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: {
    // TypeScript wants the compiled name in a dynamic import.
    '^(\\.\\./.*/start-server)\\.js$': '$1',
    '^#core$': '<rootDir>/apps/core/src',
    '^#(kernel|x12|tabular|database|access|rules|contracts|membership|authorizations|claims|corrections|payables|remittance|medicaid|inquiries|intake|reports)$':
      '<rootDir>/libs/$1/src',
  },
  globalSetup: '<rootDir>/test/support/start-postgres.js',
  globalTeardown: '<rootDir>/test/support/stop-postgres.js',
  testTimeout: 180_000,
};
