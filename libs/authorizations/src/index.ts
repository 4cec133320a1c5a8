export { allows, AUTHORIZATION_STATUSES, DENIAL_REASONS, isGranted } from './authorization';
export type { Authorization, AuthorizationStatus, Decision, DenialReason } from './authorization';
export { type AuthorizationEvent, AuthorizationStore } from './authorization-store';
export * from './authorizations';
export * from './authorizations.module';
export * from './grants';
export * from './review-requests';
export { reviewActionOf, ReviewResponses } from './review-responses';
