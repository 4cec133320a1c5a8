module.exports = {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/browser/', '<rootDir>/test/package/'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: {
    '^#core$': '<rootDir>/apps/core/src',
    '^#(kernel|x12|tabular|database|access|rules|contracts|membership|authorizations|claims|corrections|payables|remittance|medicaid|inquiries|intake|reports)$':
      '<rootDir>/libs/$1/src',
  },
  testTimeout: 180_000,
};
