import type { Actor } from '../access/actor';
import { Problem } from '../problem';
import { keepingAnAdmin } from '../tenants/last-admin';
import { changingAccess } from '../tenants/rules';
import { assumedFor } from './environment';
import { headOf } from './history';
import { propose, readDraft, requireEditor } from './proposal';
import { saveDefinition } from './save-definition';
import { runTests, whyTestsRefuse } from './test-cases';

/** Saves or deletes a role or policy. Gives the basis for the next change to it. */
export async function saveDraft(given: Actor, input: unknown): Promise<{ basis: string }> {
  const draft = readDraft(given, input);
  const check = (actor: Actor): void => requireEditor(actor, draft);
  return changingAccess(given, check, async (within) => {
    const { actor, tx, rules } = within;
    const proposal = await propose(within, draft);
    const refusal = whyTestsRefuse(await runTests(within, assumedFor(actor), proposal));
    if (refusal) throw new Problem('tests_failed', refusal);

    await saveDefinition(tx, actor, draft, (write) =>
      keepingAnAdmin({ tx, tenant: actor.tenant, rules, after: proposal.after }, write),
    );
    return { basis: (await headOf(tx, actor.tenant, draft.kind, draft.id)).basis };
  });
}
