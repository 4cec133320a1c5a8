import { familyRange, splitFrom, splitNumber } from './claim-number';

test('splits take A, B and so on, past Z too, and stay in order within their family', () => {
  const numbers = ['10000000420'];
  while (numbers.length < 60) numbers.push(splitNumber(numbers.at(-1)));
  expect([1, 2, 26, 27, 53].map((index) => numbers[index].slice(10))).toEqual(['A', 'B', 'Z', 'ZA', 'ZZA']);
  expect(numbers.toSorted()).toEqual(numbers);
  expect(numbers.map(splitFrom)).toEqual([null, ...numbers.slice(0, -1)]);
  const [first, last] = familyRange(numbers[30]);
  expect(numbers.every((number) => first <= number && number <= last)).toBe(true);
});
