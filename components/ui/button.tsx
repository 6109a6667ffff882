import type { ComponentProps, ReactNode } from 'react';
import { Link, type LinkProps } from './link';

const BASE =
  'inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap font-medium transition-colors aria-disabled:opacity-60 [&>svg]:size-4';
const BOX = 'h-9 rounded-lg px-3.5';
const CHIP = 'h-7 rounded-full border px-2.5 text-xs [&>svg]:size-3.5!';

const LOOKS = {
  primary: `${BOX} bg-accent text-surface shadow-xs hover:bg-accent/90`,
  secondary: `${BOX} border bg-surface shadow-xs hover:bg-wash`,
  danger: `${BOX} bg-danger text-surface shadow-xs hover:bg-danger/90`,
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
