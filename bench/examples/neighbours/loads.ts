import { equal, ok } from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '@/server/caller';
import { startImpersonation } from '@/server/platform/impersonation';
import { deleteTenant } from '@/server/platform/tenants';
import { memberId } from '../console/data';
import { documentId } from '../lists/data';
import type { Answer, Send } from './client';
import { largeDefinition, SIZES } from './data';

/** Who makes the noise. `operating` calls services as a second instance would, for what has no route. */
export type Cast = Record<
  'stranger' | 'form' | 'wordy' | 'wordyBrowser' | 'big' | 'service' | 'operator',
  Send
> & {
  operating: Caller;
};

/** Gives a few words on how the noisy one fared. It throws at an answer that it should not get. */
type Load = (cast: Cast) => Promise<string>;

const SECONDS = 10;

const ZEROS = Buffer.from(`[${'0,'.repeat(500_000)}0]`);

const SAVE_SHARED = 'PUT /api/platform/admin/roles';

export const LOADS: Record<string, Load> = {
  '4 × 1 MB to the flow route': ({ stranger }) =>
    crowd(4, [413], () => stranger('POST /api/auth/flow', ZEROS)),

  // Next answers 500 to arguments that are no form.
  '4 × 1 MB to the sign-in form': ({ form }) => crowd(4, [500], () => form('POST /sign-in', ZEROS)),

  async '6 checks beside 76 MB of rules'({ wordy, wordyBrowser }) {
    const definition = largeDefinition('policies', 'large-1');
    const draft = JSON.stringify({ kind: 'policies', id: 'large-1', basis: '', definition });
    // The first reading of them is part of the load. Pages and routes each have an engine.
    const firsts = [wordyBrowser('GET /t/wordy/members'), wordy('GET /api/t/wordy/permissions')];
    for (const { status } of await Promise.all(firsts)) equal(status, 200);
    return crowd(6, [200], async () => {
      const answer = await wordy('POST /api/t/wordy/drafts/check', draft);
      equal(answer.text, '{"issues":[]}');
      return answer;
    });
  },

  'A shared role, 10,000 tenants': ({ operator }) =>
    once(async () => {
      const permissions = [{ action: 'delete', resource: 'document', effect: 'deny' }];
      const { status, text } = await operator(SAVE_SHARED, { id: 'shared', permissions });
      ok(status < 300, text);
    }),

  '30 sorts of a million rows': ({ big }) =>
    crowd(30, [200, 503], () => big('GET /api/t/big/documents?sort=title')),

  '4 × AuthZEN batches of 1,000'({ service }) {
    const evaluations = Array.from({ length: 1000 }, (_, n) => ({
      subject: { type: 'user', id: memberId(n % SIZES.members) },
      action: { name: 'update' },
      resource: { type: 'document', id: documentId(1 + n * 997) },
    }));
    const batch = JSON.stringify({ evaluations });
    return crowd(4, [200], () => service('POST /access/v1/evaluations', batch));
  },

  'A preview of a million rows': ({ big }) =>
    once(async () => {
      // Every record has another id, which is the most work.
      const conditions = { field: 'resource.id', operator: 'ends_with', value: '7' };
      const rule = { id: 'rule', effect: 'deny', priority: 0, conditions };
      const rules = [{ ...rule, actions: ['delete'], resources: ['document'] }];
      const definition = { id: 'new-one', name: 'New', algorithm: 'deny-overrides', rules };
      const draft = { kind: 'policies', id: definition.id, basis: '', definition };
      const { text } = await big('POST /api/t/big/drafts/preview', draft);
      ok(text.includes(`"records":${SIZES.documents / 10},"total":${SIZES.documents}`), text);
    }),

  // Last, since the others need that tenant.
  'Deleting it, and impersonations': ({ operating }) =>
    once(async () => {
      let isDeleted = false;
      const deleting = deleteTenant(operating, 'big', 'big').finally(() => {
        isDeleted = true;
      });
      const impersonating = async (): Promise<void> => {
        for (; !isDeleted; await sleep(500))
          await startImpersonation(operating, 'quiet', { reason: 'Support', minutes: 1 });
      };
      await Promise.all([deleting, impersonating()]);
    }),
};

/** Each client sends its next request as soon as it has an answer. */
async function crowd(
  clients: number,
  expected: readonly number[],
  send: () => Promise<Answer>,
): Promise<string> {
  const [counts, until] = [new Map<number, number>(), Date.now() + SECONDS * 1000];
  const client = async (): Promise<void> => {
    while (Date.now() < until) {
      const { status, text } = await send();
      ok(expected.includes(status), `${status}: ${text.slice(0, 500)}`);
      counts.set(status, (counts.get(status) ?? 0) + 1);
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return [...counts].map(([status, count]) => `${count} × ${status}`).join(', ');
}

async function once(work: () => Promise<void>): Promise<string> {
  const start = performance.now();
  await work();
  return `done in ${((performance.now() - start) / 1000).toFixed(1)} s`;
}
