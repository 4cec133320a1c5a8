export * from './affected-claims';
export * from './authorization-queries';
export * from './eligibility-answers';
export * from './inquiries.module';
export * from './status-answers';
