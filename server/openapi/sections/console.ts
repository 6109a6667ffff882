import { z } from 'zod';
import { pageQuery } from '@/lib/paging';
import { DESK_ROUTES, PLATFORM_ROUTES, TENANT_ROUTES } from '../../admin/routes';
import { keyRequest } from '../../api-keys/keys';
import * as answers from '../../api-schemas/answers';
import { issue, policy, role } from '../../api-schemas/definitions';
import {
  IDEMPOTENT,
  IN_TENANT,
  type Operation,
  type Section,
  under,
} from '../../api-schemas/operation';
import { auditFilter } from '../../audit-log/log';
import { circumstances } from '../../console/environment';
import { choiceQuery } from '../../console/labels';
import { definitionKey, draftRequest } from '../../console/proposal';
import { previewFlag } from '../../files/rows';
import { assigning, revoking } from '../../tenants/assignments';
import { bulkOptions } from '../../tenants/bulk-invite';
import { invitationRequest } from '../../tenants/invitations';
import { memberQuery } from '../../tenants/members';

const { listOf, pageOf } = answers;

const definition = z.union([role, policy]).nullable();
const draft = draftRequest.extend({ definition });

const AUDIT: Operation[] = [
  {
    route: 'GET /audit',
    summary: 'The audit log, newest first',
    query: auditFilter.extend(pageQuery.shape),
    gives: pageOf(answers.auditEntry),
  },
  {
    route: 'GET /audit/export',
    summary: 'The same as a file',
    query: auditFilter,
    gives: 'text/csv',
  },
];

export const workspace: Section = {
  tag: 'Workspace',
  callers: 'member',
  operations: under(IN_TENANT, [
    {
      route: 'GET /permissions',
      summary: 'The caller’s PermissionMap, or that of some records',
      query: z.object({ record: z.array(z.string().describe('Such as document:42')).optional() }),
      gives: answers.permissionMap,
    },
    {
      route: 'GET /members',
      summary: 'Members',
      query: memberQuery,
      gives: pageOf(answers.member),
    },
    { route: 'PUT /members/{userId}/roles/{roleId}', summary: 'Give a role', query: assigning },
    {
      route: 'DELETE /members/{userId}/roles/{roleId}',
      summary: 'Take a role away',
      query: revoking,
    },
    {
      route: 'GET /invitations',
      summary: 'Open invitations',
      query: pageQuery,
      gives: pageOf(answers.invitation),
    },
    {
      route: 'POST /invitations',
      summary: 'Invite someone',
      headers: IDEMPOTENT,
      body: invitationRequest,
      gives: answers.invitation.extend({ link: z.string().optional() }),
      status: 201,
    },
    {
      route: 'POST /invitations/bulk',
      summary: 'Invite from a file',
      query: bulkOptions,
      body: 'text/csv',
      gives: answers.importReport,
    },
    { route: 'DELETE /invitations/{id}', summary: 'Cancel an invitation' },
    {
      route: 'GET /api-keys',
      summary: 'API keys',
      callers: 'user',
      query: pageQuery,
      gives: pageOf(answers.apiKey),
    },
    {
      route: 'POST /api-keys',
      summary: 'Make an API key',
      headers: IDEMPOTENT,
      callers: 'user',
      body: keyRequest,
      gives: answers.apiKey.extend({ secret: z.string() }),
      status: 201,
    },
    { route: 'DELETE /api-keys/{id}', summary: 'Revoke an API key', callers: 'user' },
    {
      route: 'GET /drafts/basis',
      summary: 'A role or policy, with the basis for a change to it',
      query: definitionKey,
      gives: z.object({
        definition,
        basis: z.string(),
        origin: z.enum(['own', 'built-in', 'shared']),
      }),
    },
    {
      route: 'POST /drafts/check',
      summary: 'Validate a draft',
      body: draft,
      gives: z.object({ issues: z.array(issue) }),
    },
    {
      route: 'POST /drafts/preview',
      summary: 'Who would gain or lose what',
      query: z.object(circumstances),
      body: draft,
      gives: 'application/x-ndjson',
    },
    {
      route: 'POST /drafts/save',
      summary: 'Save a draft',
      headers: IDEMPOTENT,
      body: draft,
      gives: z.object({ basis: z.string() }),
    },
    {
      route: 'GET /choices',
      summary: 'What a picker offers',
      query: choiceQuery,
      gives: listOf(answers.choice),
    },
    ...AUDIT,
  ]),
};

export const admin: Section = {
  tag: 'Admin API',
  callers: 'member',
  operations: under(`${IN_TENANT}/admin`, [...DESK_ROUTES, ...TENANT_ROUTES]),
};

export const platform: Section = {
  tag: 'Platform',
  callers: 'user',
  operations: [
    ...under('/api/platform/admin', [...DESK_ROUTES, ...PLATFORM_ROUTES]),
    ...under('/api', AUDIT),
    { route: 'DELETE /api/users/{id}/lock', summary: 'Unlock an account' },
    {
      route: 'POST /api/users/import',
      summary: 'Import users from a file',
      query: z.object({ preview: previewFlag }),
      body: 'text/csv',
      gives: answers.importReport,
    },
  ],
};
