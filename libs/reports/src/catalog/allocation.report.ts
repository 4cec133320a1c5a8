import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { AllocationService } from '#claims';
import { CatalogService } from '#contracts';
import { overlaps } from '#reference';
import {
  BOARD,
  listed,
  PROVIDER,
  type ReportDefinition,
  type ReportFilter,
  type ReportGroup,
  summed,
} from '../framework/report-definition';

@Injectable()
export class AllocationReport implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'allocations',
      title: 'Allocations',
      description:
        'What each fund gives each contract, what claims have drawn, and when the rest runs out at the pace of the last 90 days of service. A period picks the allocations that overlap it.',
      dates: ['service'],
      columns: [
        BOARD,
        PROVIDER,
        listed('contract', 'Contract'),
        listed('fund', 'Fund'),
        listed('procedure', 'Procedure'),
        listed('from', 'From', 'date'),
        listed('to', 'To', 'date'),
        listed('priority', 'Priority', 'count'),
        summed('amount', 'Amount'),
        summed('paid', 'Paid'),
        summed('pending', 'Pending'),
        summed('left', 'Left'),
        listed('runsOut', 'Runs out', 'date'),
      ],
      summaries: [
        ['board', 'fund'],
        ['board', 'contract'],
      ],
      rows: (actor, filter) => this.rows(actor, filter),
    },
  ];

  constructor(
    private readonly catalogs: CatalogService,
    private readonly allocations: AllocationService,
  ) {}

  private async *rows(actor: Actor, { board, upi, from, to }: ReportFilter): AsyncGenerator<object[]> {
    const { rows } = await this.catalogs.current();
    const holders = new Map(rows.contracts.map((row) => [row.contract, row.upi]));
    const standings = await this.allocations.standings(actor, (each) =>
      overlaps(each, { from: from ?? null, to: to ?? null }),
    );
    yield standings
      .map((each) => ({ ...each, upi: holders.get(each.contract) ?? null }))
      .filter((each) => (board ?? each.board) === each.board && (actor.upi ?? upi ?? each.upi) === each.upi)
      .sort((a, b) => a.board.localeCompare(b.board) || a.contract.localeCompare(b.contract));
  }
}
