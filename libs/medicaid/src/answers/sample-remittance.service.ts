import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { bufferSource } from '#bytes';
import { type Cents, Clock, type Document, invalid, minus, NO_CENTS, sum } from '#kernel';
import { CLAIM_GUIDES, InterchangeWriter, type Loop, readX12, x12Amount, x12Date } from '#x12';
import { StateExtractService } from '../extract/state-extract.service';
import { StateSettingsService } from '../state-settings.service';
import { PENDING_REVIEW } from './answer-effect';

export interface SampleOptions {
  /** Claims to reject. The rest are paid in full. */
  reject?: readonly string[] | undefined;
  /** Claims to leave pended. */
  pend?: readonly string[] | undefined;
}

interface SentClaim {
  claimNumber: string;
  charge: Cents;
  otherPaid: Cents;
  /** The elements of its subscriber's NM1 after the first. */
  member: string[];
}

const NOT_INSURED = '31';
const PAID_BY_ANOTHER = '23';

/** Plays the state: makes the 835 that it might send for an extract. It changes nothing until it is posted. */
@Injectable()
export class SampleRemittanceService {
  constructor(
    private readonly clock: Clock,
    private readonly extracts: StateExtractService,
    private readonly settings: StateSettingsService,
  ) {}

  async answer(actor: Actor, extractId: number, options: SampleOptions = {}): Promise<Document> {
    const { system } = await this.extracts.show(actor, extractId);
    const file = await this.extracts.file(actor, extractId);
    const sets = await claimsBySet(file);
    const strangers = new Set([...(options.reject ?? []), ...(options.pend ?? [])]);
    for (const { claimNumber } of sets.flat()) strangers.delete(claimNumber);
    if (strangers.size > 0) throw invalid(`Extract ${extractId} does not hold claim ${[...strangers].join(', ')}.`);

    const { senderId: receiver, receiverId: sender, billingNumbers } = this.settings;
    const date = this.clock.today();
    const writer = new InterchangeWriter({ version: '5010', sender, receiver, controlNumber: extractId, date });
    writer.beginGroup({ functionalId: 'HP', guide: '005010X221A1' });
    const content = sets.map((claims, index) => {
      this.addSet(writer, `SAMPLE${extractId}-${index + 1}`, billingNumbers[system], claims, options);
      return writer.take();
    });
    const name = `sample-answer-${file.name.replace(/\.837$/, '.835')}`;
    return { name, mediaType: 'application/edi-x12', content: [...content, writer.end()] };
  }

  private addSet(writer: InterchangeWriter, trace: string, payee: string, claims: SentClaim[], options: SampleOptions) {
    const [rejected, pended] = [new Set(options.reject), new Set(options.pend)];
    const paidFor = ({ claimNumber, charge, otherPaid }: SentClaim): Cents =>
      rejected.has(claimNumber) || pended.has(claimNumber) ? NO_CENTS : minus(charge, otherPaid);
    const total = sum(claims.map(paidFor));
    const method = total > 0 ? ['I', x12Amount(total), 'C', 'CHK'] : ['H', '0', 'C', 'NON'];
    writer.beginSet('835').add('BPR', ...method, ...Array<string>(11).fill(''), x12Date(writer.options.date));
    writer.add('TRN', '1', trace, '1999999999').add('N1', 'PR', this.settings.payerName.slice(0, 60));
    writer.add('N3', '1 SAMPLE ST').add('N4', 'COLUMBUS', 'OH', '43215').add('PER', 'BL', 'SAMPLE', 'TE', '6145550100');
    writer.add('N1', 'PE', 'SAMPLE PAYEE', 'XX', payee).add('LX', 1);
    for (const claim of claims) {
      const { claimNumber, charge, member } = claim;
      const paid = paidFor(claim);
      const status = rejected.has(claimNumber) ? '4' : claim.otherPaid > 0 ? '2' : '1';
      const reason = status === '4' ? ['CO', NOT_INSURED] : ['OA', paid === 0 ? PENDING_REVIEW : PAID_BY_ANOTHER];
      writer.add('CLP', claimNumber, status, x12Amount(charge), x12Amount(paid), '', 'MC', `S${claimNumber}`);
      if (paid !== charge) writer.add('CAS', ...reason, x12Amount(minus(charge, paid)));
      writer.add('NM1', 'QC', ...member);
    }
  }
}

/** Read from the file as the state would, since a claim's record moves on when it is sent again. */
async function claimsBySet({ content }: Document): Promise<SentClaim[][]> {
  const pieces: Buffer[] = [];
  for await (const piece of content) pieces.push(Buffer.from(piece));
  const sets: SentClaim[][] = [];
  for await (const events of readX12(bufferSource(Buffer.concat(pieces)), { guides: CLAIM_GUIDES })) {
    for (const event of events) {
      if (event.kind === 'set') sets.push([]);
      if (event.kind === 'unit') sets.at(-1)?.push(sentClaimOf(event.unit.loop));
    }
  }
  return sets;
}

function sentClaimOf(loop: Loop): SentClaim {
  const clm = loop.segment('CLM');
  const subscriber = loop.ancestor('2000B')?.child('2010BA')?.segment('NM1');
  return {
    claimNumber: clm?.text(1) ?? '',
    charge: clm?.money(2) ?? NO_CENTS,
    otherPaid: loop.child('2320')?.segment('AMT', 'D')?.money(2) ?? NO_CENTS,
    member: [2, 3, 4, 5, 6, 7, 8, 9].map((element) => subscriber?.text(element) ?? ''),
  };
}
