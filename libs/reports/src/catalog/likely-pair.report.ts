import { Injectable } from '@nestjs/common';
import { SecondUciService } from '#membership';
import { listed, type ReportDefinition, type ReportGroup } from '../framework/report-definition';

@Injectable()
export class LikelyPairReport implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'duplicate-members',
      title: 'One person, two UCIs',
      description: 'Pairs of members with the same Medicaid id, the same SSN, or the same name and birth date.',
      filters: ['board'],
      dates: [],
      columns: [
        listed('uci', 'UCI'),
        listed('name', 'Name'),
        listed('birthDate', 'Born', 'date'),
        listed('otherUci', 'Other UCI'),
        listed('otherName', 'Other name'),
        listed('otherBirthDate', 'Other born', 'date'),
        listed('shared', 'In common'),
      ],
      rows: (_, { board = null }) => this.rows(board),
    },
  ];

  constructor(private readonly secondUcis: SecondUciService) {}

  /** The filter's board is the caller's, if the caller has one. */
  private async *rows(board: string | null): AsyncGenerator<object[]> {
    for await (const pairs of this.secondUcis.pairs({ board, upi: null })) {
      yield pairs.map((pair) => ({ ...pair, otherName: pair.otherName ?? "Another board's member" }));
    }
  }
}
