import { groups, liveClaims } from '../figures';
import { benefitFindings } from './benefits';
import { ledgerFindings, rewrittenFindings } from './ledger';
import { lineFindings } from './lines';
import { medicaidFindings } from './medicaid';
import { paymentFindings } from './payments';
import { readClaimsSent, readRemittance } from './read-x12';
import { remittanceFindings } from './remittances';
import { scopeFindings } from './scope';

/** Every finding in books that are closed: nothing in them is held, unposted or waiting for a check. */
export function audit(books) {
  const checks = [
    ledgerFindings,
    benefitFindings,
    remittanceFindings,
    paymentFindings,
    lineFindings,
    medicaidFindings,
    scopeFindings,
  ];
  return checks.flatMap((check) => [...check(books)]);
}

async function mapInTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/**
 * Knows only what the API gives a reader, the issued 835s included, and shares no code with the product.
 * Each finding starts with the name of the rule that was broken.
 */
export class Auditor {
  private readonly details = new Map();
  private reference;
  private earlierRows = [];

  /** `viewers` are tokens of narrower scope, each as `{ scope, api }`. */
  constructor(
    private readonly api,
    private readonly viewers,
  ) {}

  /** What must hold of the ledger at any moment. */
  async review(rows) {
    const books = await this.ledgerBooks(rows);
    const findings = [
      ...ledgerFindings(books),
      ...benefitFindings(books),
      ...rewrittenFindings(this.earlierRows, rows),
    ];
    this.earlierRows = rows;
    return findings;
  }

  async close() {
    const { api } = this;
    const ledger = await this.ledgerBooks(await api.list('claims'));
    const files = await mapInTurn(await api.list('files'), async ({ id }) => ({
      sent: await readClaimsSent(await api.text(`files/${id}/original`)),
      report: await api.get(`files/${id}/report`),
    }));
    const reported = new Set(files.flatMap(({ report }) => report.lines.map((line) => line.claimNumber)));
    const unreported = ledger.rows.filter(({ claimNumber }) => claimNumber.endsWith('0') && !reported.has(claimNumber));
    const splits = liveClaims(ledger.rows).filter((row) => row.funding === 'MCD' && !row.claimNumber.endsWith('0'));
    const standings = await mapInTurn(splits, ({ claimNumber }) => api.get(`claims/${claimNumber}`));
    const books = {
      ...ledger,
      paidByState: standings.filter(({ stateStatus }) => stateStatus === 'paid').map(({ claimNumber }) => claimNumber),
      files,
      unreported: await mapInTurn(unreported, (row) => this.detail(row)),
      remittances: await mapInTurn((await api.list('remittances')).reverse(), async (listed) => {
        const text = await api.text(`remittances/${listed.payment}/835`);
        return { board: listed.board, upi: listed.upi, text, ...(await readRemittance(text)) };
      }),
      balances: await api.list('balances'),
      settlements: await api.list('settlements'),
      extracts: await mapInTurn(await api.list('medicaid/extracts'), async ({ id, board, notReceivedDate }) => {
        const claims = await readClaimsSent(await api.text(`medicaid/extracts/${id}/837`));
        return { id, board, received: notReceivedDate === null, claims };
      }),
      reconciliation: (await api.get('reports/reconciliation')).rows,
      heldBack: await api.list('medicaid/errors'),
      views: await mapInTurn(this.viewers, async ({ scope, api: viewer }) => ({
        scope,
        rows: await viewer.list('claims'),
        remittances: await viewer.list('remittances'),
      })),
    };
    return { books, findings: audit(books) };
  }

  private async ledgerBooks(rows) {
    const kinds = ['boards', 'providers', 'plans', 'members', 'limits'];
    this.reference ??= Object.fromEntries(await mapInTurn(kinds, async (kind) => [kind, await this.api.table(kind)]));
    // A payable claim with a reason is covered in part, and only its detail says for how many units.
    const partial = liveClaims(rows).filter((row) => row.notCoveredReason !== null);
    const details = await mapInTurn(partial, (row) => this.detail(row));
    const partlyCovered = Object.fromEntries(details.map((claim) => [claim.claimNumber, Number(claim.coveredUnits)]));
    const lines = groups(liveClaims(rows), (row) => `${row.patientControlNumber} ${row.lineControlNumber}`);
    const repeats = await mapInTurn([...lines.values()].filter((same) => same.length > 1).flat(), (row) =>
      this.detail(row),
    );
    const suspects = repeats.filter(({ suspectOf }) => suspectOf).map(({ claimNumber }) => claimNumber);
    return { ...this.reference, rows, partlyCovered, suspects };
  }

  private async detail({ claimNumber, units, allowed, notCovered }) {
    const version = [claimNumber, units, allowed, notCovered].join();
    if (!this.details.has(version)) this.details.set(version, await this.api.get(`claims/${claimNumber}`));
    return this.details.get(version);
  }
}
