'use server';

import { cars, parts } from '@/product/examples/fleet/models';
import { acting, saving } from '../record-actions';

export const saveCar = saving(cars, (id) => ['fleet', 'cars', id]);

export const actOnCar = acting(cars, 'fleet');

export const savePart = saving(parts, () => ['fleet', 'parts']);

export const actOnPart = acting(parts, 'fleet', 'parts');
