import { CircleCheck, CircleDot, CircleMinus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AccessSummary } from '@/lib/tenants';
import { plural } from '@/lib/text';
import { CardList } from '../ui/card';

const EXTENTS = {
  always: { label: 'All', Icon: CircleCheck, colour: 'text-accent' },
  conditional: { label: 'Some', Icon: CircleDot, colour: 'text-accent' },
  never: { label: 'None', Icon: CircleMinus, colour: 'text-muted' },
};

/** How far each action reaches: all records of a type, some, or none. */
export function AbilityList({ resources }: Pick<AccessSummary, 'resources'>): ReactNode {
  return (
    <CardList label="Abilities">
      {resources.map(({ type, actions }) => (
        <li key={type} className="grid gap-x-4 gap-y-2 sm:grid-cols-[8rem_1fr]">
          <h3 className="font-medium first-letter:uppercase">{plural(type)}</h3>
          <dl className="grid grid-cols-[repeat(auto-fill,minmax(4rem,1fr))] gap-3">
            {actions.map(({ action, extent }) => (
              <div key={action}>
                <dt className="capitalize">{action}</dt>
                <dd className="mt-0.5">
                  <Extent extent={extent} />
                </dd>
              </div>
            ))}
          </dl>
        </li>
      ))}
    </CardList>
  );
}

export function Extent({ extent }: { extent: keyof typeof EXTENTS }): ReactNode {
  const { label, Icon, colour } = EXTENTS[extent];
  return (
    <span className={`flex items-center gap-1 font-medium text-xs ${colour}`}>
      <Icon className="size-3.5" />
      {label}
    </span>
  );
}
