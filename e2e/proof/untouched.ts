import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { authConfig } from '@/auth.config';
import { product } from '@/product';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { RECORD } from '@/scripts/bootstrap/upgrade/record.js';
import { features } from '@/server/features/installed';
import { authConfig as shipped } from '@/test/product/auth.config';
import { folderAt } from './project';

/**
 * The proofs start from Gatehouse as it ships. This gives the reason to skip them in a project that
 * has become a product, as the ones that they make have.
 */
export function whyNoProof() {
  const here = folderAt(ROOT);
  const values = (config) => JSON.parse(JSON.stringify(config));
  const changes = {
    'was made by `create`': here.has(RECORD),
    'has a name of its own': product.name !== 'Gatehouse',
    'has removed the examples': !here.has('product/examples'),
    'has other features than the examples': features.length !== 2,
    'has files of its own in product/': readdirSync(`${ROOT}/product`).some(
      (name) => !/^(\..*|index\.ts|examples|README\.md)$/.test(name),
    ),
    'has a sign-in policy of its own': !isDeepStrictEqual(values(authConfig), values(shipped)),
  };
  const change = Object.keys(changes).find((one) => changes[one]);
  return change && `This proves Gatehouse as it ships, and this project ${change}.`;
}
