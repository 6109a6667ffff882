import { readArguments } from '../cli/arguments';
import { buildIfChanged } from '../launch/build';
import { checkProduct, warnOf } from '../launch/product';

export default function build(args: string[]): Promise<void> {
  readArguments('build', args);
  warnOf(checkProduct());
  return buildIfChanged();
}
