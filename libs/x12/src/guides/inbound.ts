import { INSTITUTIONAL_4010, INSTITUTIONAL_5010 } from '../claims/institutional-guides';
import { PROFESSIONAL_4010, PROFESSIONAL_5010 } from '../claims/professional-guides';
import { ENROLLMENT } from '../enrollment/enrollment';
import { ELIGIBILITY_INQUIRY } from '../inquiries/eligibility-inquiry';
import { STATUS_INQUIRY } from '../inquiries/status-inquiry';
import { REVIEW_REQUEST } from '../reviews/review-request';
import type { ImplementationGuide } from './guide';

export const CLAIM_GUIDES: readonly ImplementationGuide[] = [
  PROFESSIONAL_5010,
  PROFESSIONAL_4010,
  INSTITUTIONAL_5010,
  INSTITUTIONAL_4010,
];

/** What `inspect` and `submit` take. */
export const INBOUND_GUIDES: readonly ImplementationGuide[] = [
  ...CLAIM_GUIDES,
  ELIGIBILITY_INQUIRY,
  STATUS_INQUIRY,
  REVIEW_REQUEST,
  ENROLLMENT,
];
