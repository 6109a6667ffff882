import { authConfig } from '@/auth.config';
import { product } from '../product/definition';
import { ProductMistake } from '../product/mistake';
import type { Step } from './define';
import type { ProductFlow } from './product-flow';
import { BUILT_IN } from './registry';
import { viewOf } from './runner';
import { withChecks } from './with-checks';

const viewsOf = (steps: readonly Step[]): string[] =>
  steps.flatMap((step) => ('submit' in step ? viewOf(step) : []));

const OUR_VIEWS = BUILT_IN.flatMap(({ steps }) => viewsOf(steps));

const hasView = (id: string): boolean => OUR_VIEWS.includes(id) || Object.hasOwn(product.views, id);

/** `accountPages` are the names under `/account` that a page has, and so no flow can. */
export function checkProductFlows(accountPages: readonly string[]): void {
  const added = [...product.flows.flatMap(({ steps }) => steps), ...addedSteps()];
  const shown = [...OUR_VIEWS, ...viewsOf(added)];
  const faults = [
    ...product.flows.flatMap((flow, index) =>
      faultsOf(flow, accountPages).map((fault) => `flows[${index}]: ${fault}`),
    ),
    ...Object.keys(product.views)
      .filter((id) => !shown.includes(id))
      .map((id) => `views.${id}: No form has that id. Correct it, or add its step to a flow.`),
  ];
  if (faults.length > 0) throw new ProductMistake(faults);
}

/** Those of auth.config.ts. */
export function stepsWithoutView(): string[] {
  return viewsOf(addedSteps()).filter((id) => !hasView(id));
}

function addedSteps(): Step[] {
  return authConfig.steps.map(({ step }) => step);
}

function faultsOf(flow: ProductFlow, accountPages: readonly string[]): string[] {
  const { name, kind, steps } = flow;
  const ids = withChecks(flow).steps.map(({ id }) => id);
  const [first] = steps;
  return [
    BUILT_IN.some((ours) => ours.name === name) &&
      `"${name}" is also the name of a built-in flow. Give yours another.`,
    kind === 'account' &&
      accountPages.includes(name) &&
      `/account/${name} is also a page. Give the flow another name.`,
    ...steps.map(
      ({ id }) =>
        ids.indexOf(id) !== ids.lastIndexOf(id) &&
        `"${id}" is also the id of a built-in step that this flow gets. Give yours another.`,
    ),
    !(kind === 'account' && flow.needsStepUp) &&
      first &&
      (!('submit' in first) || first.enter) &&
      'Begin it with a form that has no `enter`, so that opening its page changes nothing.',
    ...viewsOf(steps).map(
      (id) => !hasView(id) && `The form "${id}" has no view. Add one to \`views\`.`,
    ),
  ].filter((fault) => typeof fault === 'string');
}
