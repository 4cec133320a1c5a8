/** Elements by their X12 position, after the segment's id at 0. */
export type SegmentElements = string[];

/** A claim as an 835 reports it. Values stay as they were written. */
export interface ReportedClaim {
  clp: SegmentElements;
  /** NM1*QC and NM1*74. */
  patient: SegmentElements;
  corrected: SegmentElements | undefined;
  replaces: string | undefined;
  svc: SegmentElements;
  serviceLines: number;
  from: string | undefined;
  to: string | undefined;
  adjustments: { group: string; code: string; amount: string }[];
  lineControlNumber: string | undefined;
  allowed: string | undefined;
  remarks: string[];
}

/** One adjustment of a PLB. */
export interface ReportedBalance {
  code: string;
  reference: string;
  amount: string;
}

const END = '~\n';
const SEPARATOR = '*'.charCodeAt(0);

/** Reads one of our own stored 835s, chunk by chunk. It shares nothing with their writer. */
export class Reader835 {
  /** The segments before and after the claims. */
  readonly outline: SegmentElements[] = [];
  segmentCount = 0;
  private claim: ReportedClaim | undefined;
  private rest = '';

  /** Gives the claims that this chunk completes. */
  read(chunk: Buffer): ReportedClaim[] {
    const text = this.rest + chunk.toString('latin1');
    const claims: ReportedClaim[] = [];
    let start = 0;
    for (let end = text.indexOf(END); end >= 0; end = text.indexOf(END, start)) {
      const elements = elementsOf(text, start, end);
      start = end + END.length;
      this.segmentCount += 1;
      const id = elements[0];
      if (id === 'CLP' || id === 'PLB' || id === 'SE') {
        if (this.claim) claims.push(this.claim);
        this.claim = id === 'CLP' ? claimOf(elements) : undefined;
      }
      if (this.claim) addTo(this.claim, elements);
      else this.outline.push(elements);
    }
    this.rest = text.slice(start);
    return claims;
  }

  all(id: string): SegmentElements[] {
    return this.outline.filter((elements) => elements[0] === id);
  }

  balances(): ReportedBalance[] {
    const balances: ReportedBalance[] = [];
    for (const plb of this.all('PLB')) {
      for (let at = 3; at < plb.length; at += 2) {
        const [code = '', reference = ''] = plb[at]?.split(':') ?? [];
        balances.push({ code, reference, amount: plb[at + 1] ?? '' });
      }
    }
    return balances;
  }

  /** Empty when there is none. */
  first(id: string, qualifier?: string): SegmentElements {
    return this.all(id).find((elements) => (qualifier ?? elements[1]) === elements[1]) ?? [];
  }
}

/** Several times faster than `split` on text this short. */
function elementsOf(text: string, start: number, end: number): SegmentElements {
  const elements: SegmentElements = [];
  for (let at = start; at <= end; at++) {
    if (at < end && text.charCodeAt(at) !== SEPARATOR) continue;
    elements.push(text.slice(start, at));
    start = at + 1;
  }
  return elements;
}

function claimOf(clp: SegmentElements): ReportedClaim {
  return {
    clp,
    patient: [],
    corrected: undefined,
    replaces: undefined,
    svc: [],
    serviceLines: 0,
    from: undefined,
    to: undefined,
    adjustments: [],
    lineControlNumber: undefined,
    allowed: undefined,
    remarks: [],
  };
}

function addTo(claim: ReportedClaim, elements: SegmentElements): void {
  const [id, qualifier = '', value = ''] = elements;
  switch (id) {
    case 'NM1':
      if (qualifier === 'QC') claim.patient = elements;
      if (qualifier === '74') claim.corrected = elements;
      return;
    case 'REF':
      if (qualifier === 'F8') claim.replaces = value;
      if (qualifier === '6R') claim.lineControlNumber = value;
      return;
    case 'SVC':
      claim.svc = elements;
      claim.serviceLines += 1;
      return;
    case 'DTM':
      if (qualifier === '472' || qualifier === '150') claim.from = value;
      if (qualifier === '151') claim.to = value;
      return;
    case 'CAS':
      for (let at = 2; at < elements.length; at += 3) {
        claim.adjustments.push({ group: qualifier, code: elements[at] ?? '', amount: elements[at + 1] ?? '' });
      }
      return;
    case 'AMT':
      claim.allowed = value;
      return;
    case 'LQ':
      claim.remarks.push(value);
  }
}
