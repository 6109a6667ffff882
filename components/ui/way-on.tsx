import { ExternalLink } from 'lucide-react';
import { createContext, type ReactNode } from 'react';
import { PATHS, signInAgain, withQuery } from '@/lib/auth/paths';
import type { TheirChange } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { ButtonAnchor } from './button';

export type Refused = {
  message: string;
  code?: string;
  /** The slug of the tenant that the page is in. */
  tenant?: string;
  /** After a conflict in a form with a version. */
  theirs?: readonly TheirChange[];
  hasFields?: boolean;
};

/** The `Alert` that shows this refusal's message also offers the way on. */
export const Refusing = createContext<Refused | undefined>(undefined);

/** Whatever has to be done elsewhere is done in a new tab, so that this one keeps what was typed. */
export function WayOn({ code, tenant, theirs, hasFields }: Refused): ReactNode {
  if (theirs && hasFields) return <TheirChanges changes={theirs} />;
  if (theirs)
    return (
      <p className="text-muted">The page now shows the latest version. Check it, and try again.</p>
    );
  if (code === 'caller_changed') return <Reload>Reload the page</Reload>;

  const next = tenant ? tenantPath(tenant) : '/';
  if (code === 'unauthenticated')
    return <InNewTab href={withQuery(PATHS.signIn, { next })}>Sign in again</InNewTab>;
  if (code === 'confined') return <InNewTab href={signInAgain(next)}>Sign in another way</InNewTab>;
  if (tenant && (code === 'verification_required' || code === 'email_not_allowed'))
    return <InNewTab href={`${PATHS.enter}/${tenant}`}>Verify your access</InNewTab>;
  return null;
}

function InNewTab({ href, children }: { href: string; children: string }): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <ButtonAnchor href={href} target="_blank">
        {children}
        <ExternalLink />
      </ButtonAnchor>
      <span className="text-muted">
        It opens a new tab. Come back here afterwards, and try again.
      </span>
    </div>
  );
}

/** An empty address is the page's own, and loads it without sending a form again. */
function Reload({ children }: { children: string }): ReactNode {
  return (
    <div>
      <ButtonAnchor href="">{children}</ButtonAnchor>
    </div>
  );
}

function TheirChanges({ changes }: { changes: readonly TheirChange[] }): ReactNode {
  return (
    <section aria-label="What has changed" className="grid grid-cols-1 gap-3 rounded-lg border p-3">
      {changes.length > 0 && <p className="text-muted">This is what is saved now:</p>}
      {changes.length > 0 && (
        <dl className="wrap-anywhere grid grid-cols-1 gap-2">
          {changes.map(({ name, label, text, isContested }) => (
            <div key={name}>
              <dt className="font-medium">{label}</dt>
              <dd className={`whitespace-pre-wrap ${isContested ? '' : 'line-clamp-3'}`}>
                {text || <span className="text-muted">Empty</span>}
              </dd>
              {isContested && (
                <dd className="text-danger text-xs">
                  You changed this too. Saving again replaces it with yours.
                </dd>
              )}
            </div>
          ))}
        </dl>
      )}
      <p className="text-muted">
        {changes.length > 0
          ? 'The form now has your changes on top of these. Check it, and save again.'
          : 'The change is to nothing in this form. Save again to add yours.'}
      </p>
      <Reload>Discard my changes</Reload>
    </section>
  );
}
