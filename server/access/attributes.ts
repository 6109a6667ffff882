import { product } from '../product/definition';

/** What conditions may read as `subject.attributes`. */
export const subjectAttributes: typeof product.memberAttributes = product.memberAttributes;
