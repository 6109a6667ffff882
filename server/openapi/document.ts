import { z } from 'zod';
import { OAUTH_PATHS, SCOPES } from '@/lib/auth/oauth';
import { version } from '@/package.json';
import { problem } from '../api-schemas/answers';
import { type Callers, IDEMPOTENT, type Operation, type Section } from '../api-schemas/operation';
import { recordSections } from '../api-schemas/records';
import { cookieName } from '../http/cookie-names';
import { settings } from '../settings';
import { account, service, signIn } from './sections/account';
import { admin, platform, workspace } from './sections/console';
import { authzen, oauth } from './sections/standards';

type Json = Record<string, unknown>;

const SECURITY: Record<Callers, Json[]> = {
  anyone: [],
  user: [{ session: [] }, { accessToken: [] }],
  member: [{ session: [] }, { accessToken: [] }, { apiKey: [] }],
  key: [{ apiKey: [] }],
  // Its id and secret may be in the form instead.
  app: [{ appSecret: [] }, {}],
  'app-token': [{ appToken: ['openid'] }],
  monitor: [{ metricsKey: [] }],
};

/** `files` are the route files that may serve a model, by their paths. */
export function allSections(files: Readonly<Json>): Section[] {
  return [
    service,
    signIn,
    account,
    workspace,
    ...recordSections(files),
    admin,
    authzen,
    oauth,
    platform,
  ];
}

export function openApiDocument(sections: readonly Section[]): Json {
  const [paths, schemas] = [{} as Record<string, Json>, new Schemas()];
  for (const section of sections) {
    for (const operation of section.operations) {
      const [method = '', path = ''] = operation.route.split(' ');
      paths[path] = {
        ...paths[path],
        [method.toLowerCase()]: describe(section, operation, schemas),
      };
    }
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Gatehouse', version, description: 'Every route echoes X-Request-ID.' },
    servers: [{ url: settings().appUrl.origin }],
    tags: sections.map(({ tag }) => ({ name: tag })),
    paths,
    components: { schemas: schemas.named, securitySchemes: securitySchemes() },
  };
}

function describe(
  { tag, callers: usual, errors }: Section,
  operation: Operation,
  schemas: Schemas,
): Json {
  const {
    route,
    summary,
    callers = usual,
    body,
    form,
    gives,
    status = gives ? 200 : 204,
  } = operation;
  const content = (given: z.ZodType | string, type = 'application/json'): Json =>
    typeof given === 'string'
      ? { [given]: { schema: { type: 'string' } } }
      : { [type]: { schema: schemas.of(given) } };
  const takes = form ? content(form, 'application/x-www-form-urlencoded') : body && content(body);
  return {
    ...{ tags: [tag], summary, security: SECURITY[callers] },
    operationId: route
      .toLowerCase()
      .replace(' /api', '')
      .replace(/[^a-z\d]+(.?)/g, (_gap, next: string) => next.toUpperCase()),
    parameters: parametersOf(withRetries(operation, callers), schemas),
    requestBody: takes && { required: true, content: takes },
    responses: {
      [status]: {
        description: status === 303 ? 'Where the browser goes next' : 'Done',
        content: gives && content(gives),
      },
      default: {
        description: 'Refused, or failed',
        content: {
          ...content(problem, 'application/problem+json'),
          ...(errors && content(errors)),
        },
      },
    },
  };
}

/** A POST may be a question, so one that writes lists the header itself. */
function withRetries(operation: Operation, callers: Callers): Operation {
  const isKeyed =
    /^(PUT|PATCH|DELETE) /.test(operation.route) && ['user', 'member'].includes(callers);
  return isKeyed ? { ...operation, headers: { ...IDEMPOTENT, ...operation.headers } } : operation;
}

function parametersOf({ route, query, headers = {} }: Operation, schemas: Schemas): Json[] {
  const inPath = [...route.matchAll(/{(\w+)}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const { properties = {}, required = [] } = query ? schemas.of(query) : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    ...{ name, in: 'query', required: required.includes(name), schema },
    ...(Object(schema).type === 'object' && { style: 'deepObject', explode: true }),
  }));
  const inHeaders = Object.entries(headers).map(([name, description]) => ({
    ...{ name, in: 'header', description, schema: { type: 'string' } },
  }));
  return [...inPath, ...inQuery, ...inHeaders];
}

/** Turns zod into JSON Schema, and gathers what has an `id` under the document's components. */
class Schemas {
  readonly named: Json = {};

  of(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
    // Within a list, so that one with an `id` becomes a reference at the top too.
    const converted = z.toJSONSchema(z.array(schema), { io: 'input', unrepresentable: 'any' });
    const { items, $defs } = JSON.parse(
      JSON.stringify(converted).replaceAll('#/$defs/', '#/components/schemas/'),
    );
    Object.assign(this.named, $defs);
    return items;
  }
}

function securitySchemes(): Json {
  const { origin } = settings().appUrl;
  const bearer = (description: string): Json => ({ type: 'http', scheme: 'bearer', description });
  const authorizationCode = {
    authorizationUrl: origin + OAUTH_PATHS.authorization_endpoint,
    tokenUrl: origin + OAUTH_PATHS.token_endpoint,
    scopes: SCOPES,
  };
  return {
    session: { type: 'apiKey', in: 'cookie', name: cookieName('session') },
    accessToken: bearer('A user’s access token, from the login flow'),
    apiKey: bearer('An API key of the workspace'),
    metricsKey: bearer('The setting METRICS_KEY'),
    appSecret: { type: 'http', scheme: 'basic', description: 'An app’s client id and secret' },
    appToken: { type: 'oauth2', flows: { authorizationCode } },
  };
}
