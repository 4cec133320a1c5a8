import { CODE_SHAPES } from '#claims';
import { Field, type FieldOptions } from '../http/fields';

function shaped(
  { pattern, expected }: (typeof CODE_SHAPES)[keyof typeof CODE_SHAPES],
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
