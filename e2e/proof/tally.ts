// What the developer of a product called Tally writes.

const ROLE_IDS = { viewer: 'reader', author: 'writer', editor: 'reviewer' };

export const withTallysRoles = (text) =>
  text.replace(/\b(viewer|author|editor)\b/g, (id) => ROLE_IDS[id]);

export const ACCENT = '#0a6b4a';

export function rebrand(project) {
  const change = (...edit) => project.replace('product/index.ts', ...edit);
  change("name: 'Gatehouse'", "name: 'Tally'");
  change("logo: '/icon.svg',", `logo: '/tally.svg',\ncolors: { accent: '${ACCENT}' },`);
  change(
    /^ {2}roles: \[.*?^ {2}\],/ms,
    `roles: [
      { id: 'reader', name: 'Reader', description: 'Reads every note.' },
      { id: 'writer', name: 'Writer', description: 'Keeps notes of their own.' },
      { id: 'reviewer', name: 'Reviewer', description: 'Reads them too.', inherits: ['reader'] },
    ],`,
  );
  project.remove('public/icon.svg');
  project.write({
    'public/tally.svg': `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><title>Tally</title><path d="M1 1h6v6H1z"/></svg>\n`,
  });
}

export function addSignupField(project) {
  const change = (...edit) => project.replace('product/index.ts', ...edit);
  change(/^/, "import { line } from '@/gatehouse/product';\n");
  change(
    '  features: [',
    "signup: { fields: { company: { label: 'Company', input: line('Company', 100) } } },\n$&",
  );
}
