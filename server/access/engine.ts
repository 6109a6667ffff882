import { createEngine, type Definitions, type Engine, ValidationError } from '@/lib/authz';
import { features } from '../features/installed';
import { giveWay } from '../give-way';
import { ownAccount, platformResources } from './account-rules';
import { subjectAttributes } from './attributes';
import { builtInResources, catalog } from './catalog';
import { requireSoundFeatures } from './feature-checks';
import { requireDistinctNames } from './resource-names';
import { platformRoles, tenantRoles } from './roles';
import { prismaStore } from './store/prisma';
import { traced } from './tracing';

requireDistinctNames(features, { ...builtInResources, ...platformResources });
requireSoundFeatures();

export const derivedRoles = features.flatMap((feature) => feature.derivedRoles ?? []);

/**
 * Made on import, so that a mistake in a built-in rule stops the start and not some later request.
 * An `Actor` checks synchronously, through `engine.for`, and so runs no hook or resolver added here.
 */
export const engine: Engine = compiled({
  resources: { ...catalog, ...platformResources },
  subjectAttributes,
  environmentAttributes: {},
  roles: [...tenantRoles, ...platformRoles],
  policies: [ownAccount, ...features.flatMap((feature) => feature.policies ?? [])],
  derivedRoles,
});

function compiled(definitions: Definitions): Engine {
  try {
    const made = createEngine({ ...definitions, store: prismaStore(), giveWay });
    // A comparison that can never hold is a mistake too. A role may be empty until a feature fills it.
    const mistakes = made.warnings.filter(({ code }) => code !== 'EMPTY_ROLE');
    if (mistakes.length > 0) throw new ValidationError(mistakes);
    return made;
  } catch (error) {
    throw error instanceof ValidationError ? traced(error, definitions) : error;
  }
}
