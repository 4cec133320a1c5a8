const { transform, moduleNameMapper } = require('../../jest.config');

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/test/package'],
  transform,
  moduleNameMapper,
  testTimeout: 900_000,
};
