import {
  type Actor,
  forbidden,
  type GuardedModel,
  type RecordAbilities,
  type Shown,
} from '@/gatehouse/server';

/** What an edit page starts from. It is refused to someone who may read the record but not update it. */
export async function openForEditing<Type extends string>(
  actor: Actor,
  model: GuardedModel<Type>,
  type: NoInfer<Type>,
  id: string,
): Promise<RecordAbilities & { record: Shown<Type>; version: string }> {
  const [record, abilities] = await Promise.all([
    model.get(actor, id),
    model.abilitiesOn(actor, id),
  ]);
  if (!abilities.actions.includes('update')) throw forbidden('update', type, true);
  return { ...abilities, record, version: model.versionOf(record) };
}
