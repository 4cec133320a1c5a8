export * from './authorization-queries';
export * from './inquiries.module';
