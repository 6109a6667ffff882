import { z } from 'zod';
import { KEY_HEADER } from '@/lib/forms';
import { refreshRequest } from '../../accounts/sessions';
import * as answers from '../../api-schemas/answers';
import { IDEMPOTENT, type Section, VERSIONED } from '../../api-schemas/operation';
import { flowStart, flowSubmission } from '../../flows/api';
import { profileChanges } from '../../self-service/profile';
import { tenantRequest } from '../../tenants/create';

const { listOf, user } = answers;

export const service: Section = {
  tag: 'Service',
  callers: 'anyone',
  operations: [
    {
      route: 'GET /api/health',
      summary: 'Whether the database answers',
      gives: z.object({ status: z.enum(['ok', 'degraded']) }),
    },
    {
      route: 'GET /api/metrics',
      summary: 'Metrics for Prometheus',
      callers: 'monitor',
      gives: 'text/plain',
    },
    {
      route: 'GET /api/openapi.json',
      summary: 'This document',
      gives: z.looseObject({ openapi: z.string() }),
    },
  ],
};

export const signIn: Section = {
  tag: 'Sign-in',
  callers: 'user',
  operations: [
    {
      route: 'POST /api/auth/flow',
      headers: {
        [KEY_HEADER]: 'A random value. A retry of a submission with it gets the same answer.',
      },
      summary: 'Start a flow, or continue one',
      callers: 'anyone',
      body: z.union([flowStart, flowSubmission]),
      gives: answers.flowReply,
    },
    {
      route: 'POST /api/auth/refresh',
      summary: 'Exchange a refresh token',
      callers: 'anyone',
      body: refreshRequest,
      gives: answers.tokens,
    },
    {
      route: 'GET /api/auth/callback/{provider}',
      summary: 'Where an identity provider sends the browser back to',
      callers: 'anyone',
      query: z.object({
        state: z.string(),
        code: z.string().optional(),
        error: z.string().optional(),
      }),
      status: 303,
    },
    {
      route: 'GET /api/auth/session',
      summary: 'Who is signed in',
      gives: z.object({
        ...{ user, sessionId: z.string(), expiresAt: z.number() },
        impersonator: user.extend({ until: z.number() }).optional(),
        proofs: z.array(z.string()).optional(),
        confinedToTenantId: z.string().optional(),
      }),
    },
    { route: 'POST /api/auth/logout', summary: 'End the calling session' },
    {
      route: 'GET /api/auth/sessions',
      summary: 'The caller’s sessions',
      gives: listOf(answers.session).extend({ total: z.int().nullable() }),
    },
    {
      route: 'DELETE /api/auth/sessions',
      summary: 'End all other sessions, after a recent sign-in',
    },
    { route: 'DELETE /api/auth/sessions/{id}', summary: 'End one session' },
  ],
};

export const account: Section = {
  tag: 'Account',
  callers: 'user',
  operations: [
    {
      route: 'GET /api/account',
      summary: 'The profile and the second factors',
      gives: answers.profile.extend({
        ...{ passwordSetAt: z.number().nullable(), backupCodesLeft: z.int() },
        ...{ factors: z.array(answers.factor), changes: z.array(answers.choice) },
      }),
    },
    {
      route: 'PATCH /api/account',
      summary: 'Change the profile',
      headers: VERSIONED,
      body: profileChanges,
      gives: answers.profile,
    },
    {
      route: 'GET /api/account/export',
      summary: 'All that is kept about the caller',
      gives: z.looseObject({ profile: answers.profile }),
    },
    { route: 'GET /api/account/devices', summary: 'Known devices', gives: listOf(answers.device) },
    { route: 'DELETE /api/account/devices/{id}', summary: 'Forget a device' },
    {
      route: 'GET /api/account/providers',
      summary: 'Linked providers',
      gives: listOf(answers.identity),
    },
    {
      route: 'GET /api/account/apps',
      summary: 'Connected apps',
      gives: listOf(answers.connectedApp),
    },
    { route: 'DELETE /api/account/apps/{id}', summary: 'Disconnect an app' },
    {
      route: 'POST /api/tenants',
      summary: 'Create a workspace',
      headers: IDEMPOTENT,
      body: tenantRequest,
      gives: z.object({ slug: z.string(), name: z.string() }),
      status: 201,
    },
  ],
};
