export * from './claims/submission';
