import { api } from '../api/client';
import type { Schema } from '../api/types';
import { CLIENT_AND_DATE_FIELDS, VALUE_FIELDS } from '../claims/action-forms';
import type { Claim } from '../claims/claim-columns';
import { Action } from '../ui/action';
import { plural } from '../ui/format';

type Values = Omit<Schema<'AnswerBody'>, 'claimNumbers' | 'answer'>;

/** The provider's written word on claims. Staff may key it from paper. */
export function AnswerAction({
  label,
  claims,
  inError,
  look,
}: {
  label: string;
  claims: Claim[];
  inError?: boolean;
  look?: 'row';
}) {
  const claimNumbers = claims.map(({ claimNumber }) => claimNumber);
  const statement = { name: 'statement', label: 'Statement', kind: 'note' } as const;
  return (
    <Action<Values>
      label={label}
      title={`${label}: ${claims.length === 1 ? `claim ${claimNumbers.join()}` : plural(claims.length, 'claim')}`}
      confirm="Send the answer"
      needs="forms.write"
      look={look}
      about={
        inError
          ? 'Fill in only the values that were wrong, as they should have been. The board then corrects the claim.'
          : 'The service was given as billed.'
      }
      fields={inError ? [...VALUE_FIELDS, ...CLIENT_AND_DATE_FIELDS, statement] : [statement]}
      run={async (values) => {
        await api.post('/v1/correction-forms/answers', {
          body: { ...values, claimNumbers, answer: inError ? 'billedInError' : 'billedCorrectly' },
        });
        return 'The answer is on file.';
      }}
    />
  );
}
