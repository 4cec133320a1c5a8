export * from './inquiries.module';
