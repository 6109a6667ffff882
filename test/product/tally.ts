// A product that uses every option, and shares no name with ours.
import { z } from 'zod';
import { defineCatalog } from '@/gatehouse/authz';
import {
  abort,
  defineEvent,
  defineFeature,
  defineForm,
  defineProduct,
  identified,
  invalid,
  line,
  orBlank,
  proceed,
  retry,
  text,
} from '@/gatehouse/product';

const { catalog, bundle } = defineCatalog({
  resources: { budget: { actions: ['read', 'approve'], attributes: { amount: 'number' } } },
});

const budgets = defineFeature({
  resources: catalog.resources,
  permissions: {
    claimant: bundle((may) => may.grant('read', 'budget')),
    approver: bundle((may) => may.grant('approve', 'budget')),
  },
  policies: [
    {
      id: 'no-export',
      name: 'Nobody exports their account',
      algorithm: 'deny-overrides',
      rules: [
        { id: 'export', effect: 'deny', priority: 0, actions: ['export'], resources: ['account'] },
      ],
    },
  ],
  navigation: [
    { label: 'Approvals', segment: 'budgets/open', resource: 'budget', action: 'approve' },
    { label: 'Help', segment: 'help' },
  ],
});

export const budgetRaised = defineEvent({
  type: 'budget.raised',
  label: 'Budget raised',
  details: z.object({ name: line('Name', 100), amount: z.number(), note: z.string().optional() }),
});

const askNickname = defineForm({
  id: 'nickname',
  show: async ({ account }) => ({ custom: { present: (await account()).name } }),
  input: z.object({ nickname: line('Nickname', 20) }),
  echo: ['nickname'],
  submit: ({ nickname }) =>
    proceed({}, async ({ tx, account }) => {
      if (nickname === 'Root') return abort('reserved');
      await tx.user.update({ where: { id: (await account()).id }, data: { name: nickname } });
      return proceed();
    }),
});

const askBadge = defineForm({
  id: 'badge',
  view: 'nickname',
  input: z.object({ nickname: line('Badge', 100) }),
  async submit({ nickname }, { tx }) {
    const user = await tx.user.findFirst({
      where: { attributes: { path: ['badge'], equals: nickname } },
    });
    return user ? identified(user.id) : retry({ message: 'No such badge.' });
  },
});

export const product = defineProduct({
  name: 'Tally & Co',
  logo: '/icon.svg',
  colors: { accent: '#0a6b49' },
  mail: { footer: 'Tally & Co, 1 <Quay> Street' },
  roles: [
    { id: 'claimant', name: 'Claimant', description: 'Files expenses.' },
    { id: 'approver', name: 'Approver', description: 'Approves them.', inherits: ['claimant'] },
    {
      id: 'intern',
      name: 'Intern',
      description: 'Never approves.',
      inherits: ['claimant'],
      permissions: [{ effect: 'deny', action: 'approve', resource: 'budget' }],
    },
  ],
  memberAttributes: { costCentre: 'string', limit: 'number' },
  features: [budgets],
  events: [budgetRaised],
  scopes: { 'budgets:read': 'See your budgets' },
  signup: {
    fields: {
      company: { label: 'Company', input: line('Company', 100), autoComplete: 'organization' },
      size: {
        label: 'Team size',
        input: orBlank(text('Team size', 10)),
        choices: [
          { value: 'small', label: 'Up to 10' },
          { value: 'large', label: 'More' },
        ],
      },
      wantsNews: { label: 'Send me news', type: 'checkbox', input: z.boolean() },
    },
    save({ company }) {
      if (company === 'Banned Ltd') throw invalid('company', 'We cannot serve that company.');
    },
  },
  flows: [
    { name: 'nickname', kind: 'account', steps: [askNickname] },
    { name: 'guarded-nickname', kind: 'account', needsStepUp: true, steps: [askNickname] },
    { name: 'badge', kind: 'sign-in', steps: [askBadge] },
  ],
  views: { nickname: () => import('./nickname-view') },
  endings: { reserved: { title: 'That nickname is reserved', advice: 'Choose another.' } },
  contentSources: {
    'img-src': ['https://cdn.example.test', 'data:'],
    'style-src': ['https://fonts.example.test'],
  },
});
