import type { z } from 'zod';
import { OAUTH_PATHS } from '@/lib/auth/oauth';
import { version } from '@/package.json';
import { problem } from '../api-schemas/answers';
import { type Callers, IDEMPOTENT, type Operation, statusOf } from '../api-schemas/operation';
import { TAGS } from '../api-schemas/tags';
import { cookieName } from '../http/cookie-names';
import { product } from '../product/definition';
import { scopes } from '../product/scopes';
import { settings } from '../settings';
import { identify, nameOf } from './identify';
import { type Listed, operationsIn, type RouteFiles } from './route-files';
import { Schemas } from './schemas';

type Json = Record<string, unknown>;

type Convert = (schema: z.ZodType) => z.core.JSONSchema.BaseSchema;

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

/** The OpenAPI document of what these route files serve. */
export function documentOf(files: RouteFiles): Json {
  const operations = identify(operationsIn(files)).toSorted(
    (one, other) => rankOf(one.tag) - rankOf(other.tag),
  );
  return buildDocument(operations, [...new Set(operations.map(({ tag }) => tag))]);
}

export function buildDocument(operations: readonly Listed[], tags: readonly string[]): Json {
  const [paths, schemas] = [{} as Record<string, Json>, new Schemas()];
  for (const operation of operations) {
    const [, method = '', path = ''] = /^(\w+) (.*)$/.exec(operation.route) ?? [];
    const convert: Convert = (schema) => schemas.of(schema, nameOf(operation));
    paths[path] = { ...paths[path], [method.toLowerCase()]: describe(operation, convert) };
  }
  return {
    openapi: '3.1.0',
    info: { title: product.name, version, description: 'Every route echoes X-Request-ID.' },
    servers: [{ url: settings().appUrl.origin }],
    tags: tags.map((name) => ({ name })),
    paths,
    components: { schemas: schemas.named, securitySchemes: securitySchemes() },
  };
}

/** A product's own tags follow the workspace's. */
function rankOf(tag: string): number {
  const ours: string[] = Object.values(TAGS);
  return ours.includes(tag) ? ours.indexOf(tag) : ours.indexOf(TAGS.workspace) + 0.5;
}

function describe(operation: Listed, convert: Convert): Json {
  const { tag, summary, callers, operationId, body, form, gives, errors } = operation;
  const status = operation.isUndeclared ? '2XX' : statusOf(operation);
  const content = (given: z.ZodType | string, type = 'application/json'): Json =>
    typeof given === 'string'
      ? { [given]: { schema: { type: 'string' } } }
      : { [type]: { schema: convert(given) } };
  const takes = form ? content(form, 'application/x-www-form-urlencoded') : body && content(body);
  return {
    ...{ tags: [tag], summary, security: callers && SECURITY[callers], operationId },
    parameters: parametersOf(withRetries(operation), convert),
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
function withRetries(operation: Operation): Operation {
  const { route, callers } = operation;
  const isKeyed =
    /^(PUT|PATCH|DELETE) /.test(route) && (callers === 'user' || callers === 'member');
  return isKeyed ? { ...operation, headers: { ...IDEMPOTENT, ...operation.headers } } : operation;
}

function parametersOf({ route, query, headers = {} }: Operation, convert: Convert): Json[] {
  const inPath = [...route.matchAll(/{([^}]+)}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const { properties = {}, required = [] } = query ? convert(query) : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    ...{ name, in: 'query', required: required.includes(name), schema },
    ...(Object(schema).type === 'object' && { style: 'deepObject', explode: true }),
  }));
  const inHeaders = Object.entries(headers).map(([name, description]) => ({
    ...{ name, in: 'header', description, schema: { type: 'string' } },
  }));
  return [...inPath, ...inQuery, ...inHeaders];
}

function securitySchemes(): Json {
  const { origin } = settings().appUrl;
  const bearer = (description: string): Json => ({ type: 'http', scheme: 'bearer', description });
  const authorizationCode = {
    authorizationUrl: origin + OAUTH_PATHS.authorization_endpoint,
    tokenUrl: origin + OAUTH_PATHS.token_endpoint,
    scopes,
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
