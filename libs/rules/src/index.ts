export * from './reasons';
export { messageOf, type Rule } from './rule';
export * from './rule-set';
export * from './rule-sets';
export * from './rules.module';
export * from './stages';
