export const PRODUCT_FILE = 'product/index.ts';

/** Stops the start. Each fault says what is wrong and what to do about it. */
export class ProductMistake extends Error {
  override readonly name = 'ProductMistake';

  constructor(faults: string | readonly string[], file: string = PRODUCT_FILE) {
    super(
      [faults]
        .flat()
        .map((fault) => `${file}: ${fault}`)
        .join('\n'),
    );
  }
}
