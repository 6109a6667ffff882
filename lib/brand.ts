/** The colours of app/globals.css that a product can replace. */
export const COLOR_NAMES = [
  'accent',
  'accentWash',
  'canvas',
  'surface',
  'wash',
  'line',
  'edge',
  'ink',
  'muted',
  'danger',
  'dangerWash',
] as const;

export type ColorName = (typeof COLOR_NAMES)[number];

/** Each as `#rrggbb`, which mail programs understand too. */
export type ColorPair = { light: string; dark: string };

/** The accent may be one colour, from which its dark and its pale shade are mixed. */
export type Colors = { [Name in Exclude<ColorName, 'accent'>]?: ColorPair } & {
  accent?: string | ColorPair;
};

/** What a page needs to show whose it is. */
export type Brand = { name: string; logo?: string };

/** The CSS variables that put these colours in place of the default ones. */
export function colorVariables({ accent, ...pairs }: Colors): Record<string, string> {
  const all = {
    ...(accent && {
      accent: typeof accent === 'string' ? { light: accent, dark: paler(accent) } : accent,
      accentWash: 'color-mix(in srgb, var(--color-accent) 12%, var(--color-surface))',
    }),
    ...pairs,
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, color]) => {
      if (!color) return [];
      const value = typeof color === 'string' ? color : `light-dark(${color.light}, ${color.dark})`;
      return [[`--color-${name.replace(/[A-Z]/, '-$&').toLowerCase()}`, value]];
    }),
  );
}

/** The colour as it is in the light scheme, which is the only one that mail has. */
export function lightOf(color: string | ColorPair | undefined): string | undefined {
  return typeof color === 'object' ? color.light : color;
}

/** As WCAG 2 defines it: from 1 for equal colours to 21 for black on white. */
export function contrastOf(one: string, other: string): number {
  const [a, b] = [luminanceOf(one) + 0.05, luminanceOf(other) + 0.05];
  return Math.max(a / b, b / a);
}

/** Pale enough to read on a dark page, even if it began as black. */
function paler(color: string): string {
  const channels = channelsOf(color).map((value) => Math.round((value + 255 * 1.2) / 2.2));
  return `#${channels.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

function luminanceOf(color: string): number {
  const [red = 0, green = 0, blue = 0] = channelsOf(color)
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function channelsOf(color: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}
