import type { DemoTenant, Prisma, Transaction } from '@/gatehouse/product';

// People are named by the role that they hold in the tenant.

type Sample = Omit<Prisma.DocumentCreateManyInput, 'tenantId'> & { by: string; project?: string };

type SampleProject = {
  name: string;
  description: string;
  archived?: boolean;
  members: Record<string, string>;
};

const PROJECTS: Record<string, SampleProject[]> = {
  acme: [
    {
      name: 'Old website',
      description: 'Finished and archived, so nobody edits its documents.',
      archived: true,
      members: { editor: 'contributor' },
    },
    {
      name: 'Spring launch',
      description: 'Its lead edits and publishes its documents, whichever department wrote them.',
      members: { editor: 'lead', author: 'contributor' },
    },
  ],
};

const DOCUMENTS: Record<string, Sample[]> = {
  acme: [
    {
      by: 'editor',
      project: 'Old website',
      status: 'published',
      title: 'Redirect map',
      content: 'Every old address leads to its new page. Keep the list for two years.',
    },
    {
      by: 'admin',
      status: 'published',
      title: 'Employee handbook',
      content:
        'Core hours are 10:00 to 15:00. Outside them, work when it suits you.\n\nBook leave two weeks ahead, and hand over anything that cannot wait.',
      internalNotes: 'The leave rules go to the lawyers again in March.',
    },
    {
      by: 'admin',
      title: 'Office move plan',
      content: 'The lease ends in June. Pack by team, and move the network rack first.',
    },
    {
      by: 'editor',
      status: 'published',
      title: 'Incident response guide',
      content:
        'Name one lead. Write down each step as you take it.\n\nRestore the service first, and look for the cause afterwards.',
    },
    {
      by: 'editor',
      status: 'review',
      title: 'API versioning proposal',
      content: 'Add fields freely. Never rename or remove one within a major version.',
      reviewComments: 'Say how long an old version stays up.',
    },
    {
      by: 'author',
      status: 'published',
      title: 'Brand voice',
      content:
        'Short sentences. Plain words. Say what the product does before you say why it is good.',
    },
    {
      by: 'author',
      project: 'Spring launch',
      title: 'Spring launch announcement',
      content: 'Open with the customer story, then the three new features, then the price.',
      internalNotes: 'The price is not final.',
    },
  ],
  globex: [
    {
      by: 'admin',
      status: 'published',
      title: 'Laboratory safety rules',
      content: 'Wear eye protection past the yellow line. Nobody works alone after 18:00.',
    },
    {
      by: 'admin',
      title: 'Research roadmap',
      content: 'Finish the battery trials by autumn, then choose one chemistry to scale up.',
    },
  ],
};

export async function seedDocuments(
  tx: Transaction,
  { id: tenantId, slug, members: people }: DemoTenant,
): Promise<void> {
  const projectIds = new Map<string | undefined, string>();
  for (const { members, ...project } of PROJECTS[slug] ?? []) {
    const create = Object.entries(members).flatMap(([who, role]) =>
      people[who] ? { tenantId, userId: people[who].id, role } : [],
    );
    const { id } = await tx.project.create({ data: { ...project, tenantId, members: { create } } });
    projectIds.set(project.name, id);
  }
  for (const { by, project, ...document } of DOCUMENTS[slug] ?? []) {
    const { id: authorId, department } = people[by] ?? {};
    const publishedAt = document.status === 'published' ? new Date() : null;
    await tx.document.create({
      data: {
        ...document,
        tenantId,
        authorId,
        department,
        publishedAt,
        projectId: projectIds.get(project),
      },
    });
  }
}
