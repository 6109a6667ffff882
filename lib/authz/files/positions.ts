import { isAlias, isMap, isNode, isScalar, isSeq, type Node } from 'yaml';
import type { Position } from '../errors';
import type { Place } from '../validation/findings';

export function positionOf(text: string, offset: number): Position {
  let [line, start] = [1, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', start)) {
    line++;
    start = end + 1;
  }
  return { line, column: offset - start + 1 };
}

/** Its start, with what only looks like a space spelt out. */
export function lineAt(text: string, offset: number): string {
  const start = offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0;
  const [line = ''] = text.slice(start, start + 100).split('\n');
  return line
    .replace(
      /[^\S ]|[\p{Cc}\p{Cf}]/gu,
      (odd) => `<U+${odd.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`,
    )
    .replace(/^ +/, '');
}

/** Where the last key or item of the place that exists is written. An alias stands for its parts. */
export function offsetOf(root: Node | null, at: Place): number {
  let [node, marker]: unknown[] = [root, root];
  for (const step of at) {
    if (isAlias(node)) break;
    const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && key.value === step);
    const item = isSeq(node) && typeof step === 'number' && node.items[step];
    if (!pair && !item) break;
    [node, marker] = pair ? [pair.value, pair.key] : [item, item];
  }
  return (isNode(marker) && marker.range?.[0]) || 0;
}
