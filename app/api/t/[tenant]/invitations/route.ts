import { z } from 'zod';
import { pageQuery } from '@/lib/paging';
import { invitation, pageOf } from '@/server/api-schemas/answers';
import { IDEMPOTENT } from '@/server/api-schemas/operation';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { invitationRequest, inviteMember, listInvitations } from '@/server/tenants/invitations';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Open invitations',
      query: pageQuery,
      isCheckedByService: true,
      gives: pageOf(invitation),
    },
    ({ actor, query }) => listInvitations(actor, query),
  ),
);

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Invite someone',
      headers: IDEMPOTENT,
      body: invitationRequest,
      isCheckedByService: true,
      gives: invitation.extend({ link: z.string().optional() }),
      status: 201,
    },
    ({ actor, body }) => inviteMember(actor, body),
  ),
);
