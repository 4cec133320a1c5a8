// The package's index loads the world's phone numbers too, which would add a fifth of a second to every command.
import { ValidateBy } from 'class-validator/cjs/decorator/common/ValidateBy';
import { getMetadataStorage } from 'class-validator/cjs/metadata/MetadataStorage';
import { Validator } from 'class-validator/cjs/validation/Validator';
import type { EntityClass } from '#database';
import { headerOf, type ReportProblem } from '#tabular';

/** A class-validator check of a field against the rest of its row. `problemOf` gives nothing for a sound row. */
export function Satisfies<Row>(
  problemOf: (row: Row) => string | undefined,
): (target: Row & object, key: string) => void {
  return ValidateBy({
    name: 'satisfies',
    validator: {
      validate: (_, context) => problemOf(context?.object as Row) === undefined,
      defaultMessage: (context) => problemOf(context?.object as Row) ?? '',
    },
  });
}

/** Runs the class-validator checks of a record's class on a row whose cells have all been read. */
export function checksOf(record: EntityClass<object>): (row: unknown, problem: ReportProblem) => void {
  if (getMetadataStorage().getTargetValidationMetadatas(record, '', false, false).length === 0) return () => {};
  const validator = new Validator();
  return (row, problem) => {
    const instance = Object.assign(Object.create(record.prototype as object) as object, row);
    for (const { property, constraints = {} } of validator.validateSync(instance)) {
      for (const message of Object.values(constraints)) problem(headerOf(property), message);
    }
  };
}
