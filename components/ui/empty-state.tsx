import type { ReactNode } from 'react';

type Props = {
  icon: ReactNode;
  title: string;
  /** `h1` when it stands for the whole page. */
  heading?: 'h1' | 'h2';
  children: ReactNode;
  action?: ReactNode;
};

export function EmptyState({
  icon,
  title,
  heading: Heading = 'h2',
  children,
  action,
}: Props): ReactNode {
  return (
    <div className="grid justify-items-center rounded-xl border border-edge border-dashed px-6 py-14 text-center">
      <span className="grid size-10 place-items-center rounded-full bg-wash text-muted *:size-5">
        {icon}
      </span>
      <Heading className="mt-4 font-semibold text-base">{title}</Heading>
      <p className="wrap-anywhere mt-1 max-w-sm text-balance text-muted">{children}</p>
      {action && <div className="mt-5 empty:hidden">{action}</div>}
    </div>
  );
}
