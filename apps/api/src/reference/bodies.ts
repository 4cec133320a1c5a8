import { OmitType, PartialType } from '@nestjs/swagger';
import { FlagField } from '../http/fields';
import { Choice, Codes, Day, Decimal, OPTIONAL, Text, Whole, YesNo } from './cell-fields';

const FUNDING = ['MCD', 'NON'];
const MASKED = { optional: true, description: 'Masked in replies. Sent back masked, it is left as it is' };

class OrganizationBody {
  @Text() name!: string;
  @Text() taxId!: string;
  @Text() address!: string;
  @Text() city!: string;
  @Text() state!: string;
  @Text() zip!: string;
  @Text(OPTIONAL) bankRouting?: string | null;
  @Text(MASKED) bankAccount?: string | null;
}

export class NewBoard extends OrganizationBody {
  @Text() board!: string;
  @Text() company!: string;
  @Text() contactName!: string;
  @Text() phone!: string;
  @Choice(['auditor', 'sequence'], OPTIONAL) checkNumbers?: string | null;
  @Whole() finalizeAfterDays?: number | null;
  @Text({ optional: true, description: 'MM-DD' }) yearStarts?: string | null;
  @Codes(OPTIONAL) receiverIds?: string[] | null;
}

export class BoardEdit extends PartialType(OmitType(NewBoard, ['board'])) {}

export class NewProvider extends OrganizationBody {
  @Text() upi!: string;
  @Text() npi!: string;
  @Text(OPTIONAL) vendor?: string | null;
  @Text(OPTIONAL) vendorName?: string | null;
  @Text(OPTIONAL) vendorNpi?: string | null;
  @Text(OPTIONAL) vendorTaxId?: string | null;
  @Choice(['5010', '4010'], OPTIONAL) eraVersion?: string | null;
}

export class ProviderEdit extends PartialType(OmitType(NewProvider, ['upi'])) {}

export class NewProcedure {
  @Text() procedure!: string;
  @Text() description!: string;
  @Choice(['MH', 'AD']) system!: string;
  @Codes() modifiers!: string[];
  @Codes(OPTIONAL) medicaidModifiers?: string[] | null;
  @YesNo() diagnosisRequired?: boolean | null;
  @Whole() unitMinutes?: number | null;
  @YesNo() crisis?: boolean | null;
  @YesNo() authorizationRequired?: boolean | null;
  @Text(OPTIONAL) medicaidMedef?: string | null;
  @Text(OPTIONAL) nonMedicaidMedef?: string | null;
}

export class ProcedureEdit extends PartialType(OmitType(NewProcedure, ['procedure'])) {}

export class NewPlan {
  @Text() plan!: string;
  @Text() board!: string;
  @Choice(FUNDING) lineOfBusiness!: string;
  @Text() group!: string;
  @Text() securityCode!: string;
  @Decimal('5.00', OPTIONAL) copay?: string | null;
  @Decimal('50.00', OPTIONAL) deductible?: string | null;
}

export class PlanEdit extends PartialType(OmitType(NewPlan, ['plan'])) {}

class PeriodBody {
  @Day({ description: 'With the same day as a row in force, it replaces that row whole' }) from!: string;
  @Day(OPTIONAL) to?: string | null;
}

export class NewContract extends PeriodBody {
  @Text() contract!: string;
  @Text() upi!: string;
  @Choice(FUNDING) funding!: string;
  @Text({ optional: true, description: 'Statewide without one' }) board?: string | null;
  @Text(OPTIONAL) panel?: string | null;
  @Decimal('10', OPTIONAL) withholdPercent?: string | null;
}

export class NewRate extends PeriodBody {
  @Text() contract!: string;
  @Text() procedure!: string;
  @Text({ optional: true, description: 'For any modifier without one' }) modifier?: string | null;
  @Decimal('22.50') rate!: string;
  @Choice(['unit', 'case'], OPTIONAL) basis?: string | null;
}

export class NewLimit {
  @Text() procedure!: string;
  @Choice(['day', 'year']) period!: string;
  @Decimal('416') units!: string;
  @Choice(FUNDING, OPTIONAL) funding?: string | null;
  @Text(OPTIONAL) board?: string | null;
  @Whole() minAge?: number | null;
  @Whole() maxAge?: number | null;
  @Day(OPTIONAL) from?: string | null;
  @Day(OPTIONAL) to?: string | null;
}

export class Person {
  @Text() lastName!: string;
  @Text() firstName!: string;
  @Text(OPTIONAL) middleName?: string | null;
  @Day() birthDate!: string;
  @Choice(['F', 'M', 'U']) sex!: string;
  @Text(MASKED) ssn?: string | null;
  @Text(OPTIONAL) address?: string | null;
  @Text(OPTIONAL) city?: string | null;
  @Text(OPTIONAL) state?: string | null;
  @Text(OPTIONAL) zip?: string | null;
  @Text(OPTIONAL) race?: string | null;
  @Text(OPTIONAL) ethnicity?: string | null;
  @YesNo() pseudo?: boolean | null;
}

export class NewMember extends Person {
  @Text({ optional: true, description: 'Assigned in sequence without one' }) uci?: string | null;
  @FlagField({ optional: true, description: 'Enroll despite a likely duplicate' }) notDuplicate?: boolean;
}

export class MemberEdit extends PartialType(Person) {}

export class NewSpan extends PeriodBody {
  @Text() plan!: string;
  @Text(OPTIONAL) medicaidId?: string | null;
  @Text(OPTIONAL) panel?: string | null;
  @Text(OPTIONAL) county?: string | null;
  @Text(OPTIONAL) rider?: string | null;
  @Decimal('25', OPTIONAL) slidingFeePercent?: string | null;
}
