import { CODE_SHAPES } from '#claims';
import { Field, type FieldOptions } from '../http/fields';

function shaped(
  { pattern, expected }: { pattern: RegExp; expected: string },
  options: FieldOptions,
): PropertyDecorator {
  return Field(options, { type: String }, expected, (value) => {
    const code = typeof value === 'string' ? value.trim().toUpperCase() : '';
    return pattern.test(code) ? code : undefined;
  });
}

export const ProcedureField = (options: FieldOptions = {}) => shaped(CODE_SHAPES.procedure, options);
export const PlaceField = (options: FieldOptions = {}) => shaped(CODE_SHAPES.place, options);
export const ModifiersField = () =>
  shaped(CODE_SHAPES.modifiers, { optional: true, listOf: CODE_SHAPES.modifiers.most });
export const DiagnosesField = () =>
  shaped(CODE_SHAPES.diagnoses, { optional: true, listOf: CODE_SHAPES.diagnoses.most });
export const NpiField = (description: string) =>
  shaped({ pattern: /^\d{10}$/, expected: 'an NPI of 10 digits' }, { optional: true, description });
export const DelayReasonField = () =>
  shaped(
    { pattern: /^([1-9]|1[015])$/, expected: 'a delay reason code: 1 to 11, or 15' },
    { optional: true, description: 'Why the claim is late' },
  );
