import { expect, it } from 'vitest';
import { builtInRouteFiles } from '@/scripts/releases/routes';
import { createOperator, keyOf, policyOf, roleOf, save } from '@/test/console';
import { actorIn, createTeam, newEmail } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import {
  asJson,
  bodyOf,
  expectAnswersAsDeclared,
  expectValid,
  listedIn,
  readsIn,
  servedAndListed,
} from '@/test/openapi';
import { clientWith } from '@/test/routes';
import { product } from '../product/definition';
import { scopes } from '../product/scopes';
import { inviteMember } from '../tenants/invitations';
import { documentOf } from './build';
import { allSections, openApiDocument } from './document';

const files = await builtInRouteFiles();
const document = asJson(documentOf(files));

it('is valid OpenAPI 3.1, with references that resolve and ids that differ', async () => {
  await expectValid(document);
  expect(listedIn(document).filter(({ operationId }) => !operationId)).toEqual([]);
});

it('has every method of every route, and nothing else', () => {
  const [served, listed] = servedAndListed(files);
  expect(served.size).toBeGreaterThan(60);
  expect(listed).toEqual(served);
});

it('has the product’s name and scopes', () => {
  expect(document.info.title).toBe(product.name);
  expect(document.components.securitySchemes.appToken.flows.authorizationCode.scopes).toEqual(
    scopes,
  );
});

it('takes its limits from the schemas that check the input', () => {
  expect(bodyOf(document, '/api/t/{tenant}/api-keys')).toMatchObject({
    required: ['name', 'permissions'],
    properties: { name: { maxLength: 100 }, expiresInDays: { maximum: 365, default: 90 } },
  });
});

it('says the same through the released sections', () => {
  const released = asJson(openApiDocument(allSections({})));
  expect(listedIn(released).length).toBeGreaterThanOrEqual(100);
  expect(listedIn(document)).toEqual(expect.arrayContaining(listedIn(released)));
  expect(document.tags).toEqual(expect.arrayContaining(released.tags));
});

it('says what each GET gives, field for field', async () => {
  const [{ tenant, ...people }, { user }] = [await createTeam(), await createOperator()];
  const actor = await actorIn(tenant, user);
  await save(actor, 'roles', roleOf('clerk', [], { inherits: ['viewer'] }));
  await save(
    actor,
    'policies',
    policyOf('quiet', {
      actions: ['invite'],
      resources: ['member'],
      conditions: { field: 'subject.id', operator: 'eq', value: people.viewer.id },
    }),
  );
  await Promise.all([keyOf(actor, 'read:member'), inviteMember(actor, { email: newEmail() })]);

  // That one loads the product's routes too. The examples' tests and the browser's call it.
  const reads = readsIn(files).filter(({ route }) => route !== 'GET /api/openapi.json');
  expect(reads.length).toBeGreaterThan(35);
  await expectAnswersAsDeclared(reads, {
    send: clientWith((await tokensFor(user)).accessToken),
    tenant,
    idOf: (list) => (list.endsWith('/subjects') ? people.viewer.id : undefined),
    queries: { basis: '?kind=roles&id=clerk', choices: '?of=member' },
  });
});
