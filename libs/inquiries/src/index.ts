export * from './affected-claims.service';
export * from './eligibility-inquiry.service';
export * from './inquiries.module';
export * from './status-inquiry.service';
