export type { Decision } from './authorization';
export {
  AUTHORIZATION_STATUSES,
  type AuthorizationStatus,
  DENIAL_REASONS,
  type DenialReason,
} from './authorization-codes';
export * from './authorization-query.service';
export * from './authorization-usage';
export * from './authorization.service';
export * from './authorizations.module';
export * from './authorized-units.service';
export type { Authorization } from './entities/authorization.entity';
export * from './review-request.service';
export { ReviewResponseService } from './review-response.service';
