import { type CalendarDate, type Cents, NO_CENTS, unique } from '#kernel';
import type { ByteSource } from '#bytes';
import type { Loop } from '../guides/loop';
import type { TransactionSet, UnitLoop } from '../reading/envelopes';
import { isFault, type Problem } from '../reading/problem';
import { readX12 } from '../reading/read-x12';
import { REMITTANCE_GUIDES } from './guides';

/** What one 835 says outside its claims. */
export interface RemittanceHeader {
  /** TRN02. */
  traceNumber: string;
  /** BPR16, else the production date. */
  date: CalendarDate | undefined;
  /** BPR02. */
  total: Cents;
  test: boolean;
}

/** One CLP. */
export interface ClaimPayment {
  header: RemittanceHeader;
  segment: number;
  /** CLP01: the CLM01 that the payer was sent. */
  claimNumber: string;
  /** CLP02. */
  status: string;
  charge: Cents;
  paid: Cents;
  /** CLP07. */
  payerClaimNumber: string;
  /** Adjustment reason codes, then remark codes, each once. */
  reasons: string[];
  remarks: string[];
  /** Why it cannot be trusted, or null. */
  fault: string | null;
}

/** One adjustment of a PLB. A positive amount reduces the payment. */
export interface ProviderAdjustment {
  reason: string;
  reference: string;
  amount: Cents;
}

export type RemittanceEvent =
  | { kind: 'claim'; claim: ClaimPayment }
  | { kind: 'end'; header: RemittanceHeader; adjustments: ProviderAdjustment[] }
  /** A fault of an envelope or a set. It may come after claims that it casts doubt on. */
  | { kind: 'fault'; problem: Problem };

const CAS_REASONS = [2, 5, 8, 11, 14, 17];
const MOA_REMARKS = [3, 4, 5, 6, 7];
const PLB_ADJUSTMENTS = [3, 5, 7, 9, 11, 13];

/** Reads the 835s of a file in constant memory. */
export async function* readRemittance(source: ByteSource): AsyncGenerator<RemittanceEvent> {
  const faults = (problems: Problem[]) =>
    problems.filter(isFault).map((problem): RemittanceEvent => ({ kind: 'fault', problem }));
  for await (const events of readX12(source, { guides: REMITTANCE_GUIDES })) {
    for (const event of events) {
      if (event.kind === 'unit') yield { kind: 'claim', claim: claimPaymentOf(event.unit) };
      else if (event.kind === 'problem') yield* faults([event.problem]);
      else if (event.kind === 'interchangeEnd') yield* faults(event.interchange.problems);
      else if (event.kind === 'setEnd') {
        yield* faults(event.set.problems);
        yield { kind: 'end', header: headerOf(event.set), adjustments: adjustmentsOf(event.set.root) };
      }
    }
  }
}

function headerOf({ root, group }: TransactionSet): RemittanceHeader {
  const bpr = root?.segment('BPR');
  return {
    traceNumber: root?.segment('TRN')?.text(2) ?? '',
    date: bpr?.date(16) ?? root?.segment('DTM', '405')?.date(2),
    total: bpr?.money(2) ?? NO_CENTS,
    test: group.interchange.header?.test ?? false,
  };
}

function claimPaymentOf({ set, loop, problems }: UnitLoop): ClaimPayment {
  const clp = loop.segment('CLP');
  const loops = [loop, ...loop.loops('2110')];
  const codes = (id: string, elements: number[]): string[] =>
    loops.flatMap((each) => each.all(id)).flatMap((segment) => elements.map((element) => segment.code(element)));
  return {
    header: headerOf(set),
    segment: clp?.number ?? set.segment,
    claimNumber: clp?.code(1) ?? '',
    status: clp?.code(2) ?? '',
    charge: clp?.money(3) ?? NO_CENTS,
    paid: clp?.money(4) ?? NO_CENTS,
    payerClaimNumber: clp?.text(7) ?? '',
    reasons: unique(codes('CAS', CAS_REASONS)).filter(Boolean),
    remarks: unique([...codes('MOA', MOA_REMARKS), ...codes('LQ', [2])]).filter(Boolean),
    fault: problems.find(isFault)?.message ?? null,
  };
}

function adjustmentsOf(root: Loop | null): ProviderAdjustment[] {
  return (root?.all('PLB') ?? []).flatMap((plb) =>
    PLB_ADJUSTMENTS.filter((at) => plb.lengthOf(at) > 0).map((at) => ({
      reason: plb.code(at, 1),
      reference: plb.text(at, 2),
      amount: plb.money(at + 1) ?? NO_CENTS,
    })),
  );
}
