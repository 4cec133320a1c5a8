import { nameFaults } from '../scripts/boundaries/names';

const faultsBeside = (text) =>
  nameFaults([
    { path: 'a.ts', text: 'export interface Unit {}' },
    { path: 'b.ts', text },
  ]);

test.each([
  'export abstract class Unit {}',
  'export type Unit = number;',
  'export enum Unit {}',
  'export async function* Unit() {}',
  'export const other = 1, Unit = 2;',
  'export const { Unit } = made;',
  'class Unit {} export { Unit };',
  `export { Loop as Unit } from './c';`,
])('%s declares the name again', (text) => {
  expect(faultsBeside(text)).toEqual(['Unit is exported by a.ts and b.ts. Rename one.']);
});

test.each([
  'class Unit {}',
  `export type { Unit } from './a';`,
  `import { Unit } from './a'; export { Unit };`,
  'export type Loop = 1; export const Loop = 1;',
])('%s does not', (text) => {
  expect(faultsBeside(text)).toEqual([]);
});
