import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import { sourceStack } from '#logging';
import { debugStack, loggedFrames, placeOfBadSetting } from './support/stacks';

test('a logged error names the line of TypeScript that made it', async () => {
  expect((await loggedFrames())[0]).toBe(`badSetting (${placeOfBadSetting()})`);
});

test('CLAIMBOARD_DEBUG prints a stack with no compiled file of ours', async () => {
  const stack = await debugStack();
  expect(stack).toContain(`at badSetting (${placeOfBadSetting()})`);
  expect(stack).not.toContain(join(PACKAGE_ROOT, 'dist'));
});

test('a frame that has no map stays as it is', () => {
  const stack = `Error: lost\n    at gone (${join(PACKAGE_ROOT, 'dist/gone.js')}:3:9)\n    at run (node:internal/main:1:1)`;
  expect(sourceStack(stack)).toBe(stack);
});
