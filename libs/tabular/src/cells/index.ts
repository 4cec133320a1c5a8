export { birthDate, date, monthDay } from './dates';
export * from './identifiers';
export { money, percent, percentUpTo, price, signedMoney, units, wholeNumber } from './numbers';
export * from './words';
export { sensitive } from './cell-type';
