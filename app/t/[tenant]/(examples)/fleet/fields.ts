import type { FormField } from '@/gatehouse/react';
import type { Actor } from '@/gatehouse/server';
import { cars, locations } from '@/product/examples/fleet/models';
import { choicesFrom } from '../choices';

type Chosen = { locationId?: string; carId?: string };

export async function carFields(actor: Actor, chosen: Chosen = {}): Promise<FormField[]> {
  return [
    ...(await nameAndLocation(actor, chosen)),
    { name: 'purchase.dealer', label: 'Dealer' },
    {
      name: 'purchase.price',
      label: 'Price',
      type: 'number',
      hint: 'Only fleet managers and admins see it.',
    },
  ];
}

export async function partFields(actor: Actor, chosen: Chosen): Promise<FormField[]> {
  const choices = await choicesFrom((query) => cars.list(actor, query), 'Choose…', chosen.carId);
  return [
    ...(await nameAndLocation(actor, chosen)),
    { name: 'carId', label: 'Car', required: true, choices, value: chosen.carId },
  ];
}

async function nameAndLocation(actor: Actor, { locationId }: Chosen): Promise<FormField[]> {
  const choices = await choicesFrom((query) => locations.list(actor, query), 'Choose…', locationId);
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
