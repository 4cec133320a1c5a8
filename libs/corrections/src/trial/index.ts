export * from './trials';
