export * from './claims/submission';
export * from './writing/interchange-writer';
export * from './writing/segment-text';
