import { Global, Module } from '@nestjs/common';
import { AccessReview } from './access-review';
import { AuditTrail } from './audit-trail';
import { KeptReplies } from './kept-replies';
import { Sessions } from './sessions';
import { Tokens } from './tokens';
import { Users } from './users';

const SERVICES = [AccessReview, AuditTrail, KeptReplies, Sessions, Tokens, Users];

@Global()
@Module({ providers: SERVICES, exports: SERVICES })
export class AccessModule {}
