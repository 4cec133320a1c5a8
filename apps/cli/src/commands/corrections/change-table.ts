import type { ChangeView } from '#corrections';
import type { TextColumn } from '../../table';

export const CHANGE_COLUMNS: TextColumn<ChangeView>[] = [
  ['Claim', (change) => change.claimNumber],
  ['Outcome', (change) => [change.outcome, change.code].filter(Boolean).join(' ')],
  ['Net change', (change) => change.netChange, 'right'],
  ['What', (change) => change.message],
];

export const PREVIEW_NOTE = 'This was a preview: nothing was changed.';
