import type { ReactNode } from 'react';
import { useId } from 'react';
import type { Role } from '@/lib/authz/types';
import { nameOf } from '@/lib/console/drafts';
import { generationsOf } from '@/lib/console/matrix';
import { Scrollable } from '../ui/scrollable';

const BOX = { width: 132, height: 32 };
const STEP = { x: 180, y: 44 };
const MAX_LETTERS = 16;

/** A drawing in which rights flow along the arrows. A role that has no relative is left out. */
export function Inheritance({
  roles,
  current,
}: {
  roles: readonly Role[];
  current?: string;
}): ReactNode {
  const arrow = useId();
  const byId = new Map(roles.map((role) => [role.id, role]));
  const links = [...byId.values()].flatMap((heir) =>
    [...new Set(heir.inherits)]
      .flatMap((id) => byId.get(id) ?? [])
      .map((parent) => ({ parent, heir })),
  );
  if (links.length === 0) return null;

  const columns = generationsOf(
    [...byId.values()].filter((role) =>
      links.some(({ parent, heir }) => role === parent || role === heir),
    ),
  );
  const corners = new Map(
    columns.flatMap((column, across) =>
      column.map((role, down) => [role, { x: across * STEP.x + 1, y: down * STEP.y + 1 }] as const),
    ),
  );
  const curve = (parent: Role, heir: Role): string => {
    const [from = { x: 0, y: 0 }, to = from] = [corners.get(parent), corners.get(heir)];
    const [start, end] = [from.y + BOX.height / 2, to.y + BOX.height / 2];
    const [bend, last] = [(STEP.x - BOX.width) / 2, to.x - STEP.x + BOX.width];
    const step = (x: number, y1: number, y2: number): string =>
      `C${x + bend} ${y1} ${x + bend} ${y2} ${x + 2 * bend - 2} ${y2}`;
    if (last <= from.x + BOX.width)
      return `M${from.x + BOX.width} ${start}${step(from.x + BOX.width, start, end)}`;
    // One that passes a column keeps to the gap between two rows.
    const gap = from.y + (BOX.height + STEP.y) / 2;
    return `M${from.x + BOX.width} ${start}${step(from.x + BOX.width, start, gap)}H${last}${step(last, gap, end)}`;
  };

  return (
    <Scrollable label="Inheritance">
      <svg
        role="img"
        aria-label={links
          .map(({ parent, heir }) => `${nameOf(heir)} includes ${nameOf(parent)}.`)
          .join(' ')}
        width={(columns.length - 1) * STEP.x + BOX.width + 2}
        height={Math.max(...columns.map(({ length }) => length)) * STEP.y - 4}
        className="m-4 mb-3 max-w-none"
      >
        <marker
          id={arrow}
          viewBox="0 0 8 8"
          refX="7"
          refY="4"
          markerWidth="6"
          markerHeight="6"
          orient="auto"
        >
          <path d="M0 0L8 4L0 8z" className="fill-muted" />
        </marker>
        {links.map(({ parent, heir }) => (
          <path
            key={`${parent.id}\n${heir.id}`}
            d={curve(parent, heir)}
            markerEnd={`url(#${arrow})`}
            className="fill-none stroke-muted"
          />
        ))}
        {[...corners].map(([role, { x, y }]) => {
          const [letters, isCurrent] = [[...nameOf(role)], role.id === current];
          return (
            <svg key={role.id} x={x} y={y} {...BOX} aria-hidden className="overflow-visible">
              <rect
                {...BOX}
                rx="8"
                className={isCurrent ? 'fill-accent' : 'fill-wash stroke-line'}
              />
              <text
                x="50%"
                y="50%"
                textAnchor="middle"
                dominantBaseline="central"
                className={`font-medium text-xs ${isCurrent ? 'fill-surface' : 'fill-ink'}`}
              >
                {letters.length > MAX_LETTERS
                  ? `${letters.slice(0, MAX_LETTERS - 1).join('')}…`
                  : letters.join('') || 'This role'}
              </text>
            </svg>
          );
        })}
      </svg>
    </Scrollable>
  );
}
