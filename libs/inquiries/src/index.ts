export * from './affected-claims.service';
export * from './authorization-query.service';
export * from './eligibility-inquiry.service';
export * from './inquiries.module';
export * from './status-inquiry.service';
