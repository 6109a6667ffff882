import { z } from 'zod';
import { email } from '@/lib/auth/identifier';
import { SCOPES } from '@/lib/auth/oauth';
import { TAKEN_FIELD_NAMES } from '@/lib/auth/signup-fields';
import { ATTRIBUTE_TYPES } from '@/lib/authz/types';
import { COLOR_NAMES } from '@/lib/brand';
import { EVENT_NAMES } from '@/lib/console/events';
import { anyOf, line } from '@/lib/text';
import { ProductMistake } from '../product/mistake';
import { OPEN_DIRECTIVES, SOURCE } from './content-sources';

// What can be told from the definition alone. Each message follows the path of its part.

/** An object with these keys and no other, since a misspelt one would be silently ignored. */
function only<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `There is no option "${issue.keys[0]}". Use ${anyOf(Object.keys(shape))}.`
        : `It must be an object with ${anyOf(Object.keys(shape))}.`,
  });
}

function listOf<Item extends z.ZodType>(item: Item, key?: string): z.ZodArray<Item> {
  return z
    .array(item, 'It must be a list.')
    .max(200, 'It can hold at most 200.')
    .superRefine((items, context) => {
      const names = key
        ? items.map((one) => String(Reflect.get(Object(one), key)).toLowerCase())
        : [];
      for (const [index, name] of names.entries()) {
        const first = names.indexOf(name);
        if (first === index) continue;
        const message = `"${name}" is also the ${key} of entry ${first}. Rename one of the two.`;
        context.addIssue({ code: 'custom', path: [index, key ?? ''], message });
      }
    });
}

function byName(name: z.ZodType<string, string>, value: z.ZodType): z.ZodType {
  return z.record(name as z.ZodString, value, {
    error: (issue) =>
      issue.code === 'invalid_key' ? issue.issues[0]?.message : 'It must be an object.',
  });
}

const matching = (pattern: RegExp, message: string): z.ZodString =>
  z.string(message).regex(pattern, message);

const callable = (message: string): z.ZodType =>
  z.custom((value) => typeof value === 'function', message);

const words = (max: number): z.ZodString => line('It', max);

const notAmong = (taken: readonly string[], what: string) => (name: z.ZodString) =>
  name.refine((one) => !taken.some((other) => other.toLowerCase() === one.toLowerCase()), {
    error: ({ input }) => `"${input}" is also ${what}. Give yours another name.`,
  });

const slug = matching(
  /^[a-z][a-z\d-]{0,39}$/,
  'Write it in up to 40 lower-case letters, digits and dashes, beginning with a letter.',
);

const hex = matching(/^#[\da-f]{6}$/i, 'Write a colour as #rrggbb, such as #0a7d55.');
const pair = only({ light: hex, dark: hex });

const image = (kinds: readonly string[]): z.ZodString =>
  matching(
    new RegExp(String.raw`^(/[\w-][\w.-]*)+\.(${kinds.join('|')})$`),
    `Give the address of a ${anyOf(kinds)} file in public/, such as /logo.png for public/logo.png.`,
  );

const role = only({
  id: notAmong(
    ['admin', 'operator', 'managed'],
    'a built-in role',
  )(
    matching(
      /^[a-z][\w-]{0,39}$/i,
      'Write it in up to 40 letters, digits, dashes and underscores.',
    ),
  ),
  name: words(100),
  description: words(500),
  inherits: listOf(z.string()).optional(),
  permissions: z.array(z.unknown()).optional(),
});

const link = only({
  label: words(100),
  segment: matching(/^[\w-]+(\/[\w-]+)*$/, 'Give the path after /t/{tenant}/, such as "notes".'),
  icon: z
    .custom((icon) => Object(icon) === icon && !('props' in Object(icon)), {
      error: 'Give the component itself, such as `Receipt` from lucide-react.',
    })
    .optional(),
  resource: z.string().optional(),
  action: z.string().optional(),
});

const feature = z.looseObject(
  { resources: z.looseObject({}), permissions: z.looseObject({}), navigation: listOf(link) },
  'It must be what `defineFeature` returns. Check its import.',
);

const demo = only({
  tenants: byName(slug, words(100)).optional(),
  accounts: listOf(
    only({
      email,
      name: words(100),
      roles: byName(z.string(), z.string()).optional(),
      attributes: z.looseObject({}).optional(),
    }),
    'email',
  ).optional(),
});

const event = z.object(
  {
    type: notAmong(
      Object.keys(EVENT_NAMES),
      'a built-in event',
    )(matching(/^[a-z][a-z\d-]{0,39}(\.[a-z\d-]{1,40}){1,3}$/, 'Write it like "expense.paid".')),
    label: words(100),
    group: words(100).optional(),
    record: callable('Make the event with `defineEvent`.'),
  },
  'It must be what `defineEvent` returns. Check its import.',
);

const scope = notAmong(
  Object.keys(SCOPES),
  'a built-in scope',
)(
  matching(/^[!#-[\]-~]{1,100}$/, 'A scope is up to 100 ASCII characters, with no space or quote.'),
);

const signup = only({
  fields: byName(
    notAmong(
      TAKEN_FIELD_NAMES,
      'a field that signup sends by itself',
    )(matching(/^[a-z][a-zA-Z\d]{0,39}$/, 'Name a field like "teamSize".')),
    only({
      label: words(200),
      input: z.custom((input) => input instanceof z.ZodType, 'Give a zod schema.'),
      type: z.enum(['checkbox', 'date', 'number', 'tel', 'url']).optional(),
      hint: words(500).optional(),
      rows: z.int().min(1).optional(),
      choices: z.array(z.looseObject({ value: z.string(), label: words(200) })).optional(),
      autoComplete: words(100).optional(),
    }),
  ),
  skipsInvited: z.boolean().optional(),
  save: callable('It must be a function.').optional(),
});

const flow = only({
  name: slug,
  kind: z.enum(['account', 'public', 'sign-in'], 'It must be "account", "public" or "sign-in".'),
  steps: listOf(z.looseObject({ id: words(100) }), 'id').min(1, 'A flow needs a step.'),
  needsStepUp: z.boolean().optional(),
  refusal: callable('It must be a function.').optional(),
});

const sources = listOf(
  matching(SOURCE, 'Give an origin such as https://cdn.example.com, or data: or blob:.'),
).optional();

const shape = only({
  name: words(60),
  logo: image(['svg', 'png', 'jpg', 'jpeg', 'webp', 'gif']).optional(),
  colors: only({
    ...Object.fromEntries(COLOR_NAMES.map((name) => [name, pair.optional()])),
    accent: z.union([hex, pair], 'Write it as #rrggbb, or as { light, dark }.').optional(),
  }),
  mail: only({
    logo: image(['png', 'jpg', 'jpeg', 'gif']).optional(),
    footer: words(500).optional(),
    layout: callable('It must be a function that returns HTML.').optional(),
  }),
  roles: listOf(role, 'id'),
  memberAttributes: byName(
    z.string(),
    z.enum(ATTRIBUTE_TYPES, `Its type must be ${anyOf(ATTRIBUTE_TYPES)}.`),
  ),
  features: listOf(feature),
  demo: z.preprocess((given) => (given === false ? {} : given), demo),
  events: listOf(event, 'type'),
  scopes: byName(scope, words(200)),
  signup,
  flows: listOf(flow, 'name'),
  views: byName(z.string(), callable("Give a function that loads it: () => import('./my-view').")),
  endings: byName(z.string(), only({ title: words(200), advice: words(500) })),
  contentSources: only(Object.fromEntries(OPEN_DIRECTIVES.map((name) => [name, sources]))),
});

export function requireShape(product: unknown): void {
  const { error } = shape.safeParse(product);
  if (!error) return;
  throw new ProductMistake(
    error.issues.map(({ path, message }) =>
      path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message,
    ),
  );
}
