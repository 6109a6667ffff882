import type { ComponentType, ReactNode } from 'react';
import { FlowCard } from '@/components/auth/flow-card';
import type { StepViewProps } from '@/lib/auth/flow';
import { safeNextPath } from '@/lib/auth/next-path';
import { reportingOutage } from '@/server/http/failure';
import { openPage } from '@/server/http/flow-page';
import { runInAddress } from '@/server/http/flow-visit';
import { type Query, showRefusal } from '@/server/http/page';
import { product } from '@/server/product/definition';
import { signOut, submitFlow } from './actions';

type Props = { name: string; query?: Query; hasWayOut?: boolean };

/** A flow, at the form where this browser is. `query` is sent along with each of its forms. */
export async function Flow({ name, query = {}, hasWayOut = false }: Props): Promise<ReactNode> {
  const hidden = { ...query, next: safeNextPath(query.next), flow: name };
  return (
    <FlowCard
      key={JSON.stringify([hidden, await runInAddress()])}
      action={submitFlow}
      signOut={signOut}
      initial={await reportingOutage(openPage(name, hidden)).catch(showRefusal)}
      hidden={hidden}
      hasWayOut={hasWayOut}
      views={await productViews()}
    />
  );
}

async function productViews(): Promise<Record<string, ComponentType<StepViewProps>>> {
  const loading = Object.entries(product.views).map(async ([id, load]) => [
    id,
    (await load()).default,
  ]);
  return Object.fromEntries(await Promise.all(loading));
}
