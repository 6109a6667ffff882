import { z } from 'zod';
import { guardModel, line, orBlank } from '@/gatehouse/server';

const PRICE_RULE = 'Price must be a whole number from 0 to 100,000,000.';

const price = z
  .union([z.number(), z.string().regex(/^\d+$/, PRICE_RULE).transform(Number)], PRICE_RULE)
  .pipe(z.int(PRICE_RULE).min(0, PRICE_RULE).max(100_000_000, PRICE_RULE));

// The foreign key holds a location to the tenant.
const placed = { name: line('Name', 100), locationId: line('Location', 200) };

export const cars = guardModel('car', {
  input: {
    ...placed,
    purchase: z
      .strictObject({ dealer: orBlank(line('Dealer', 100)), price: orBlank(price) })
      .nullish(),
  },
  sortable: ['name'],
});

export const parts = guardModel('part', {
  input: { ...placed, carId: line('Car', 100) },
  sortable: ['name'],
});

export const locations = guardModel('location', { sortable: ['name'] });
