export { allows, AUTHORIZATION_STATUSES, DENIAL_REASONS, isGranted } from './authorization';
export type { Authorization, AuthorizationStatus, Decision, DenialReason } from './authorization';
export { type AuthorizationEvent, AuthorizationStorageService } from './authorization-storage.service';
export * from './authorization.service';
export * from './authorizations.module';
export * from './authorized-units.service';
export * from './review-request.service';
export { reviewActionOf, ReviewResponseService } from './review-response.service';
