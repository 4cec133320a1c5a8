import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { indexBy } from '#kernel';
import type { Notice } from '../batch/guard';

export interface LatestNotice extends Notice {
  claimNumber: string;
  formId: number;
}

@Injectable()
export class NoticeService {
  constructor(private readonly database: DatabaseService) {}

  /** The latest correction form of each claim that has one. A claim that has moved leaves its old board's forms behind. */
  async of(claimNumbers: readonly string[]): Promise<Map<string, LatestNotice>> {
    if (claimNumbers.length === 0) return new Map();
    const notices = await this.database.prepared.query<LatestNotice>(
      `SELECT DISTINCT ON (claim_number) claim_number, form_id,
         CASE WHEN raised_by = 'board' THEN raised_on END AS sent_on,
         (SELECT max(answered_on) FROM correction_form_answers answers
          WHERE answers.form_id = lines.form_id AND answers.claim_number = lines.claim_number) AS answered_on
       FROM correction_form_lines lines JOIN correction_forms forms ON id = form_id
       WHERE claim_number = ANY($1)
         AND EXISTS (SELECT FROM claim_rows WHERE claim_number = lines.claim_number AND board = forms.board)
       ORDER BY claim_number, form_id DESC`,
      [claimNumbers],
    );
    return indexBy(notices, (notice) => notice.claimNumber);
  }
}
