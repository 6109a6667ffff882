import { expect, it } from 'vitest';
import { line } from './text';

it.each([
  ['', 'Title is required.'],
  [' \u200b\u2060 ', 'Title is required.'],
  ['\u3164', 'Title is required.'],
  ['one\ntwo', 'Title must be a single line of text.'],
  ['one\u2028two', 'Title must be a single line of text.'],
  ['👩‍💻', undefined],
])('a line of %j gives: %s', (given, message) => {
  expect(line('Title', 20).safeParse(given).error?.issues[0].message).toBe(message);
});
