export * from './core.module';
export * from './open-core';
