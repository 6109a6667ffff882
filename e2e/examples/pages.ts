import { addCar, addDocument, addPart, addProject } from '@/product/examples/test-records';

/** For e2e/pages.spec.ts: fills the tenant with `long` texts, and gives the pages to inspect. */
export default async function pages({ team, member, long }) {
  const project = await addProject(team.tenant, [[member, 'lead']], {
    name: long,
    description: long,
  });
  const { id } = await addDocument(team.tenant, {
    title: long,
    content: long,
    internalNotes: long,
    projectId: project.id,
  });
  const car = await addCar(team.tenant, long, { name: long, purchase: { dealer: long } });
  const part = await addPart(team.tenant, car, long);
  return [
    '/documents',
    `/documents/${id}`,
    `/documents/${id}/edit`,
    '/projects',
    `/projects/${project.id}`,
    '/fleet',
    '/fleet/permissions',
    `/fleet/cars/${car.id}`,
    `/fleet/cars/${car.id}/edit`,
    `/fleet/parts/${part.id}/edit`,
  ];
}
