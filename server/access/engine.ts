import { createEngine, type Engine, ValidationError } from '@/lib/authz';
import { features } from '../features/installed';
import { giveWay } from '../give-way';
import { ownAccount, platformResources } from './account-rules';
import { subjectAttributes } from './attributes';
import { builtInResources, catalog } from './catalog';
import { requireSoundFeatures } from './feature-checks';
import { requireDistinctNames } from './resource-names';
import { platformRoles, tenantRoles } from './roles';
import { prismaStore } from './store/prisma';

requireDistinctNames(features, { ...builtInResources, ...platformResources });
requireSoundFeatures();

export const derivedRoles = features.flatMap((feature) => feature.derivedRoles ?? []);

/**
 * Made on import, so that a mistake in a built-in rule stops the start and not some later request.
 * An `Actor` checks synchronously, through `engine.for`, and so runs no hook or resolver added here.
 */
export const engine: Engine = createEngine({
  store: prismaStore(),
  giveWay,
  resources: { ...catalog, ...platformResources },
  subjectAttributes,
  environmentAttributes: {},
  roles: [...tenantRoles, ...platformRoles],
  policies: [ownAccount, ...features.flatMap((feature) => feature.policies ?? [])],
  derivedRoles,
});

// A comparison that can never hold is a mistake too. A role may be empty until a feature fills it.
const mistakes = engine.warnings.filter(({ code }) => code !== 'EMPTY_ROLE');
if (mistakes.length > 0) throw new ValidationError(mistakes);
