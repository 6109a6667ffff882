import type { ComponentProps, ReactNode } from 'react';
import { Link, type LinkProps } from './link';

const BASE =
  'inline-flex shrink-0 items-center justify-center whitespace-nowrap font-medium transition-colors aria-disabled:opacity-60 [&>svg]:size-4';
const BOX = 'h-9 gap-1.5 rounded-lg px-3.5';
const CHIP =
  'h-7 gap-0.5 rounded-full border pr-2 pl-1.5 text-xs sm:gap-1 sm:pr-2.5 sm:pl-2 [&>svg]:size-3!';

const LOOKS = {
  primary: `${BOX} bg-accent text-surface shadow-xs hover:bg-accent/90`,
  secondary: `${BOX} border bg-surface shadow-xs hover:bg-wash`,
  danger: `${BOX} bg-danger text-surface shadow-xs hover:bg-danger/90`,
  wide: 'wrap-anywhere min-h-9 gap-1.5 whitespace-normal! rounded-lg border bg-surface px-3.5 py-1.5 shadow-xs hover:bg-wash',
  option:
    'justify-start! gap-2 whitespace-normal! rounded-lg border bg-surface px-3.5 py-2.5 text-left shadow-xs hover:bg-wash',
  text: 'min-h-6 gap-1 rounded-sm text-accent hover:underline',
  icon: 'size-8 rounded-lg text-muted hover:bg-wash hover:text-ink',
  chip: `${CHIP} border-dashed border-edge text-muted hover:text-ink aria-pressed:border-accent/30 aria-pressed:border-solid aria-pressed:bg-accent-wash aria-pressed:text-accent`,
};

type Look = { look?: keyof typeof LOOKS };

export type ButtonProps = Omit<ComponentProps<'button'>, 'className'> & Look;

export function Button({ look = 'secondary', ...props }: ButtonProps): ReactNode {
  return <button type="button" className={`${BASE} ${LOOKS[look]}`} {...props} />;
}

export function ButtonLink({ look = 'secondary', ...props }: LinkProps & Look): ReactNode {
  return <Link className={`${BASE} ${LOOKS[look]}`} {...props} />;
}

/** A link that Next's router leaves to the browser. */
export function ButtonAnchor(props: Omit<ComponentProps<'a'>, 'className'>): ReactNode {
  return <a className={`${BASE} ${LOOKS.secondary}`} {...props} />;
}

/** For a route that answers with a file, which Next's router cannot follow. */
export function DownloadLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <ButtonAnchor href={href} download>
      {children}
    </ButtonAnchor>
  );
}
