import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from './link';

type PageProps = {
  title: string;
  description?: ReactNode;
  back?: { href: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
};

export function Page({ title, description, back, actions, children }: PageProps): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-8">
      <header className="flex flex-wrap items-start justify-between gap-4">
        {back && (
          <div className="w-full">
            <Link
              href={back.href}
              className="inline-flex items-center gap-1.5 rounded-sm text-muted hover:text-ink"
            >
              <ArrowLeft className="size-4" />
              {back.label}
            </Link>
          </div>
        )}
        <div className="wrap-anywhere min-w-0 flex-1 basis-64">
          <h1 className="font-semibold text-2xl tracking-tight">{title}</h1>
          {description && <div className="mt-1.5 text-muted">{description}</div>}
        </div>
        {actions}
      </header>
      {children}
    </div>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="grid grid-cols-1 gap-3">
      <h2 className="font-semibold text-base">{title}</h2>
      {children}
    </section>
  );
}
