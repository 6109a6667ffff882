/** The names that the manual's samples take for granted, with the types that a reader's would have. */
export const ON_EVERY_PAGE = `
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { authConfig } from '@/auth.config';
import type * as A from '@/gatehouse/authz';
import { compile, createEngine, defineCatalog, httpStore, readPolicyFile, toPrismaWhere, toSql } from '@/gatehouse/authz';
import { restRoutes } from '@/gatehouse/next';
import { Can, type FormField, offerFields, RecordForm, usePermission } from '@/gatehouse/react';
import { type AuthConfig, guardModel, line, orBlank } from '@/gatehouse/server';
import { documents } from '@/product/examples/documents/models';
declare const actor: import('@/server/access/actor').Actor;
declare const id: string, userId: string, tenantId: string, key: string, ip: string, scope: string;
declare const input: unknown, inputs: unknown[], filter: { status: 'draft' };
declare const access: A.Access, subject: A.Subject, attributes: A.Attributes, environment: { ip: string };
declare const record: A.Resource & { attributes: A.Attributes }, resource: A.Resource, action: string;
declare const roles: A.Role[], policies: A.Policy[], resources: A.Resources, catalog: A.Definitions;
declare const store: A.Store, hooks: A.Hooks, checks: A.PermissionCheck[], plan: A.Plan;
declare const resolvers: Record<string, A.Resolver>, evaluators: Record<string, A.AsyncEvaluator>;
`;

export const ON_ONE_PAGE = {
  'README.md': `
    import { catalog as examples } from '@/product/examples/documents/catalog';
    const { bundle } = defineCatalog(examples);`,
  'configuration.md': `declare const MFA: import('@/lib/auth/policy').Policy['mfa'];`,
  'data-access.md': `
    declare const save: import('@/lib/forms').FormAction, FIELDS: FormField[];
    declare const document: Awaited<ReturnType<typeof documents.get>>;`,
  'engine.md': `
    declare const db: () => { post: ReturnType<typeof import('@/server/database/client').db>['document'] };
    declare const locks: Set<unknown>;`,
  'filters.md': `
    import { and, eq, sql } from 'drizzle-orm';
    import * as drizzle from 'drizzle-orm/pg-core';
    declare const pool: import('pg').Pool, tables: A.SqlOptions['tables'];
    declare const db: import('drizzle-orm/node-postgres').NodePgDatabase;
    const table = drizzle.pgTable('documents', { tenantId: drizzle.text() });
    declare const prisma: ReturnType<typeof import('@/server/database/client').db>;`,
  'flows.md': `
    import { defineFlow, type Step } from '@/server/flows/define';
    import { signInTail } from '@/server/flows/steps/sign-in-tail';
    declare const askEmail: Step, verifyEmail: Step, refuseRegistered: Step, choosePassword: Step;`,
  'providers.md': `
    import type { Provider } from '@/server/settings/provider';
    declare const clientId: string, clientSecret: string;`,
  'sessions.md': `
    declare const token: string, tokens: import('@/lib/auth/flow').Tokens;
    declare const caller: import('@/server/caller').Caller, tx: import('@/server/database/client').Transaction;
    declare const save: (tokens: unknown) => void, showSignIn: () => void, refuse: () => never;`,
};
