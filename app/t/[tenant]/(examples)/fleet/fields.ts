import type { Choice, FormField } from '@/lib/form-fields';
import type { Actor } from '@/server/access/actor';
import { cars, locations } from '@/server/examples/fleet/models';

const BY_NAME = { select: ['name'], sort: 'name', limit: 100 } as const;

export async function carFields(actor: Actor): Promise<FormField[]> {
  return [
    ...(await nameAndLocation(actor)),
    { name: 'purchase.dealer', label: 'Dealer' },
    {
      name: 'purchase.price',
      label: 'Price',
      type: 'number',
      hint: 'Only fleet managers and admins see it.',
    },
  ];
}

export async function partFields(actor: Actor, carId?: string): Promise<FormField[]> {
  const choices = toChoices(await cars.list(actor, BY_NAME));
  return [
    ...(await nameAndLocation(actor)),
    { name: 'carId', label: 'Car', required: true, choices, value: carId },
  ];
}

async function nameAndLocation(actor: Actor): Promise<FormField[]> {
  const choices = toChoices(await locations.list(actor, BY_NAME));
  return [
    { name: 'name', label: 'Name', required: true },
    {
      name: 'locationId',
      label: 'Location',
      required: true,
      choices,
      hint: 'One where your role is held.',
    },
  ];
}

function toChoices({ items }: { items: { id: string; name?: string }[] }): Choice[] {
  return [
    { value: '', label: 'Choose…' },
    ...items.map(({ id, name = id }) => ({ value: id, label: name })),
  ];
}
