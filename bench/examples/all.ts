import { benchConsole } from './console/run';
import { benchDecisions } from './decisions';
import { benchLists } from './lists/run';
import { benchNeighbours } from './neighbours/run';

/** The benchmarks that need the examples, by their names for `npm run bench`. */
export const benchmarks: Record<string, () => Promise<string[]>> = {
  lists: benchLists,
  console: benchConsole,
  decisions: benchDecisions,
  neighbours: benchNeighbours,
};
