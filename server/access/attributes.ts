import type { AttributeTypes } from '@/lib/authz';

/** What conditions may read as `subject.attributes`. Features build their rules on these. */
export const subjectAttributes = { department: 'string' } as const satisfies AttributeTypes;
