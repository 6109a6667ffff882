import { expect, it } from 'vitest';
import { checkboxField, rebase } from './form-fields';

const text = (value) => [{ name: 'a', label: 'A', value }];
const box = (isOn) => [checkboxField('a', 'A', isOn)];

it.each([
  ['only the user changed it', { was: 'old', mine: 'new' }, text('old'), 'new', []],
  [
    'only the other did',
    { was: 'old', mine: 'old' },
    text('theirs'),
    'theirs',
    [['theirs', false]],
  ],
  ['both did', { was: 'old', mine: 'new' }, text('theirs'), 'new', [['theirs', true]]],
  ['both did the same', { was: 'old', mine: 'new' }, text('new'), 'new', [['new', false]]],
  ['the user emptied it', { was: 'old', mine: '' }, text('theirs'), '', [['theirs', true]]],
  ['only its line breaks differ', { was: '1\n2', mine: '1\n2' }, text('1\r\n2'), '1\n2', []],
  ['the other ticked it', { was: '' }, box(true), 'on', [['On', false]]],
  [
    'the other took its tick away',
    { was: 'on', mine: 'on' },
    box(false),
    undefined,
    [['Off', false]],
  ],
  ['the user took its tick away', { was: 'on' }, box(true), undefined, []],
])('merges a field when %s', (_case, { was, mine }, saved, merged, told) => {
  const { values, theirs } = rebase(
    { 'was:a': was, ...(mine !== undefined && { a: mine }) },
    saved,
  );
  expect(values.a).toBe(merged);
  expect(theirs.map((change) => [change.text, change.isContested])).toEqual(told);
});
