import type { ReactNode } from 'react';
import { ButtonLink } from '@/components/ui/button';
import { withQuery } from '@/lib/auth/paths';

type Props = {
  flow: string;
  choice?: string;
  next: string;
  'aria-label'?: string;
  children: ReactNode;
};

/** Starts one of the account's flows, which leads back to `next`. */
export function FlowLink({ flow, choice, next, ...link }: Props): ReactNode {
  return <ButtonLink href={withQuery(`/account/${flow}`, { choice, next })} {...link} />;
}
