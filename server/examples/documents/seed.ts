import type { Transaction } from '../../database/client';
import type { DemoTenant } from '../../features/feature';

type Sample = [authorRole: string, status: 'draft' | 'published', title: string, content: string];

const SAMPLES: Record<string, Sample[]> = {
  acme: [
    [
      'admin',
      'published',
      'Employee handbook',
      'Core hours are 10:00 to 15:00. Outside them, work when it suits you.\n\nBook leave two weeks ahead, and hand over anything that cannot wait.',
    ],
    [
      'admin',
      'draft',
      'Office move plan',
      'The lease ends in June. Pack by team, and move the network rack first.',
    ],
    [
      'editor',
      'published',
      'Incident response guide',
      'Name one lead. Write down each step as you take it.\n\nRestore the service first, and look for the cause afterwards.',
    ],
    [
      'editor',
      'draft',
      'API versioning proposal',
      'Add fields freely. Never rename or remove one within a major version.',
    ],
    [
      'author',
      'published',
      'Brand voice',
      'Short sentences. Plain words. Say what the product does before you say why it is good.',
    ],
    [
      'author',
      'draft',
      'Spring launch announcement',
      'Open with the customer story, then the three new features, then the price.',
    ],
  ],
  globex: [
    [
      'admin',
      'published',
      'Laboratory safety rules',
      'Wear eye protection past the yellow line. Nobody works alone after 18:00.',
    ],
    [
      'admin',
      'draft',
      'Research roadmap',
      'Finish the battery trials by autumn, then choose one chemistry to scale up.',
    ],
  ],
};

export async function seedDocuments(tx: Transaction, tenant: DemoTenant): Promise<void> {
  for (const [role, status, title, content] of SAMPLES[tenant.slug] ?? []) {
    const { id: authorId, department } = tenant.members[role] ?? {};
    await tx.document.create({
      data: { tenantId: tenant.id, authorId, department, status, title, content },
    });
  }
}
