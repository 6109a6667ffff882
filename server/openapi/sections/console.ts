/** @deprecated Each route declares itself. These are views of the released route files. */
// biome-ignore-all lint/style/noRestrictedImports: the declarations are in the route files.

import * as auditExport from '@/app/api/audit/export/route';
import * as audit from '@/app/api/audit/route';
import * as platformAdmin from '@/app/api/platform/admin/[...path]/route';
import * as tenantAdmin from '@/app/api/t/[tenant]/admin/[...path]/route';
import * as apiKeysId from '@/app/api/t/[tenant]/api-keys/[id]/route';
import * as apiKeys from '@/app/api/t/[tenant]/api-keys/route';
import * as tenantAuditExport from '@/app/api/t/[tenant]/audit/export/route';
import * as tenantAudit from '@/app/api/t/[tenant]/audit/route';
import * as choices from '@/app/api/t/[tenant]/choices/route';
import * as draftsBasis from '@/app/api/t/[tenant]/drafts/basis/route';
import * as draftsCheck from '@/app/api/t/[tenant]/drafts/check/route';
import * as draftsPreview from '@/app/api/t/[tenant]/drafts/preview/route';
import * as draftsSave from '@/app/api/t/[tenant]/drafts/save/route';
import * as invitationsId from '@/app/api/t/[tenant]/invitations/[id]/route';
import * as invitationsBulk from '@/app/api/t/[tenant]/invitations/bulk/route';
import * as invitations from '@/app/api/t/[tenant]/invitations/route';
import * as membersRoles from '@/app/api/t/[tenant]/members/[userId]/roles/[roleId]/route';
import * as members from '@/app/api/t/[tenant]/members/route';
import * as permissions from '@/app/api/t/[tenant]/permissions/route';
import * as usersIdLock from '@/app/api/users/[id]/lock/route';
import * as usersImport from '@/app/api/users/import/route';
import { TAGS } from '../../api-schemas/tags';
import { sectionOf } from './section';

/** @deprecated See the route files. */
export const workspace = sectionOf(
  { tag: TAGS.workspace, callers: 'member' },
  {
    'api/t/[tenant]/permissions': permissions,
    'api/t/[tenant]/members': members,
    'api/t/[tenant]/members/[userId]/roles/[roleId]': membersRoles,
    'api/t/[tenant]/invitations': invitations,
    'api/t/[tenant]/invitations/bulk': invitationsBulk,
    'api/t/[tenant]/invitations/[id]': invitationsId,
    'api/t/[tenant]/api-keys': apiKeys,
    'api/t/[tenant]/api-keys/[id]': apiKeysId,
    'api/t/[tenant]/drafts/basis': draftsBasis,
    'api/t/[tenant]/drafts/check': draftsCheck,
    'api/t/[tenant]/drafts/preview': draftsPreview,
    'api/t/[tenant]/drafts/save': draftsSave,
    'api/t/[tenant]/choices': choices,
    'api/t/[tenant]/audit': tenantAudit,
    'api/t/[tenant]/audit/export': tenantAuditExport,
  },
);

/** @deprecated See the route files. */
export const admin = sectionOf(
  { tag: TAGS.admin, callers: 'member' },
  {
    'api/t/[tenant]/admin/[...path]': tenantAdmin,
  },
);

/** @deprecated See the route files. */
export const platform = sectionOf(
  { tag: TAGS.platform, callers: 'user' },
  {
    'api/platform/admin/[...path]': platformAdmin,
    'api/audit': audit,
    'api/audit/export': auditExport,
    'api/users/[id]/lock': usersIdLock,
    'api/users/import': usersImport,
  },
);
