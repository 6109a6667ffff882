import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { demo } from '@/prisma/demo';
import { seedDemo } from '@/prisma/seed';
import { storedRuleWarnings } from '@/scripts/launch/stored-rules';
import { grants, policyOf, roleOf, save } from '@/test/console';
import {
  actorIn,
  addMember,
  createTenant,
  createUser,
  PASSWORD,
  withFactors,
} from '@/test/factories';
import { aborted, at, done, newBrowser, nextTotp, signedIn } from '@/test/flows';
import { budgetRaised } from '@/test/product/tally';
import { startSmtp } from '@/test/servers';
import { engine } from '../access/engine';
import { accountRights } from '../access/own-account';
import { tenantRoles } from '../access/roles';
import { checkStoredRules } from '../access/stored-rules';
import { demoEmail } from '../accounts/demo';
import { listEvents } from '../audit-log/log';
import { db, transaction } from '../database/client';
import { invitation } from '../delivery/letters';
import { render } from '../delivery/render';
import { sendMail } from '../delivery/smtp';
import { setSecurityHeaders } from '../http/headers';
import { serverMetadata } from '../oauth/metadata';
import { product } from '../product/definition';
import { revokeRole } from '../tenants/assignments';

vi.mock('../product/definition', () => import('@/test/product/tally'));

async function memberWith(...roles) {
  const tenant = await createTenant();
  return actorIn(tenant, await addMember(tenant, roles));
}

function withMail(look) {
  const before = product.mail;
  product.mail = look;
  onTestFinished(() => void Object.assign(product, { mail: before }));
}

describe('the demo', () => {
  it('has an account for each of the product’s roles, and no attribute that it lacks', async () => {
    expect(await seedDemo(PASSWORD)).toBe(true);
    expect(Object.fromEntries(demo.accounts.map(({ email, roles }) => [email, roles]))).toEqual({
      'admin@acme.test': { acme: 'admin', globex: 'claimant' },
      'intern@acme.test': { acme: 'intern' },
      'approver@acme.test': { acme: 'approver' },
      'claimant@acme.test': { acme: 'claimant' },
      'admin@globex.test': { globex: 'admin' },
      'operator@platform.test': undefined,
    });
    expect(await db().membership.count({ where: { attributes: { equals: {} } } })).toBe(6);
    expect(await demoEmail()).toBe('admin@acme.test');
    expect(await newBrowser().signIn({ email: 'approver@acme.test' })).toMatchObject(done);
  });
});

describe('the product’s roles', () => {
  it('replace ours, with what the features grant them', async () => {
    expect(tenantRoles.map(({ id }) => id)).toEqual(['claimant', 'approver', 'intern', 'admin']);
    const [claimant, approver] = [await memberWith('claimant'), await memberWith('approver')];
    expect(
      [claimant, approver].flatMap((one) => [
        one.can('read', 'budget'),
        one.can('approve', 'budget'),
      ]),
    ).toEqual([true, false, true, true]);
  });

  it('pass no deny on to admins', async () => {
    expect((await memberWith('intern', 'approver')).can('approve', 'budget')).toBe(false);
    expect((await memberWith('admin')).can('approve', 'budget')).toBe(true);
  });
});

it('lets a feature’s policy turn off a part of the account pages', async () => {
  const may = await accountRights(await memberWith('admin'));
  expect([may('export'), may('delete')]).toEqual([false, true]);
});

describe('what tenants have stored', () => {
  async function stored(kind, body) {
    const { id: owner, slug: tenantSlug } = await createTenant();
    const data = { owner, tenantSlug, kind, id: body.id };
    await db().policyDefinition.create({
      data: { ...data, body: JSON.stringify({ ...body, scope: tenantSlug }) },
    });
    await db().policyVersion.create({ data: { owner, tenantSlug } });
    onTestFinished(() => db().tenant.delete({ where: { id: owner } }));
    return tenantSlug;
  }
  const reading = (name) => ({
    actions: ['read'],
    resources: ['budget'],
    conditions: { field: `subject.attributes.${name}`, operator: 'eq', value: 'x' },
  });

  it.each([
    ['includes a dropped role', 'roles', roleOf('senior', [], { inherits: ['editor'] }), 'editor'],
    ['has taken the id of a new role', 'roles', roleOf('approver'), 'approver'],
    ['names a dropped resource', 'roles', roleOf('clerk', grants('invoice', 'read')), 'invoice'],
    ['names a dropped action', 'roles', roleOf('clerk', grants('budget', 'cut')), 'cut'],
    ['reads a dropped attribute', 'policies', policyOf('own', reading('department')), 'department'],
  ])('is named by the start, which goes on, where it %s', async (_what, kind, body, name) => {
    const slug = await stored(kind, body);
    await expect(engine.current(slug)).rejects.toThrow();
    expect(await storedRuleWarnings()).toEqual([
      expect.stringMatching(`"${slug}" .* nobody can enter: .*${name}.* in product/index.ts`),
    ]);
  });

  it('is named where an attribute has changed its type', async () => {
    const slug = await stored('policies', policyOf('own', reading('limit')));
    expect((await checkStoredRules()).misfits).toEqual([
      {
        message: expect.stringMatching(`"${slug}" compares values of different types`),
        locksOut: false,
      },
    ]);
  });

  it('is left unchecked once the time is up, and counted', async () => {
    await stored('roles', roleOf('approver'));
    expect(await checkStoredRules(Date.now())).toEqual({ misfits: [], unchecked: 1 });
  });

  it('keeps a dropped role from granting anything, until it is taken away', async () => {
    const admin = await memberWith('admin');
    await save(admin, 'roles', roleOf('own', [], { inherits: ['approver'] }));
    const member = await addMember(admin.tenant, ['own', 'editor']);
    expect(await storedRuleWarnings()).toEqual([
      expect.stringContaining('no role "editor", so it grants nothing in its 1 assignment.'),
    ]);

    const revived = roleOf('editor', grants('auditLog', 'read'));
    await expect(save(admin, 'roles', revived)).rejects.toThrow('1 member still holds');
    expect((await actorIn(admin.tenant, member)).can('read', 'auditLog')).toBe(false);

    expect(await revokeRole(admin, member.id, 'editor')).toBe(true);
    await expect(revokeRole(admin, member.id, 'editor')).rejects.toMatchObject({ status: 404 });
    expect(await storedRuleWarnings()).toEqual([]);
    await save(admin, 'roles', revived);
  });
});

describe('the product’s audit events', () => {
  const raise = (actor, details) => transaction((tx) => budgetRaised.record(tx, actor, details));

  it('are found by their type and their group, in their own tenant alone', async () => {
    const [admin, other] = [await memberWith('admin'), await memberWith('admin')];
    await raise(admin, { name: 'Travel', amount: 500, secret: 'not declared' });
    for (const event of ['budget.raised', 'Tally & Co']) {
      const { items } = await listEvents(admin, { event });
      expect(items).toMatchObject([{ about: 'Travel', actor: { id: admin.user.id } }]);
      expect(items[0].details).toEqual({ name: 'Travel', amount: 500 });
      expect((await listEvents(other, { event })).items).toEqual([]);
    }
  });

  it('refuse details that are wrong or too long', async () => {
    const admin = await memberWith('admin');
    await expect(raise(admin, { name: 'Travel' })).rejects.toThrow('amount');
    const long = { name: 'Travel', amount: 1, note: 'x'.repeat(20_000) };
    await expect(raise(admin, long)).rejects.toThrow('budget.raised are over 16384 characters');
    expect((await listEvents(admin, {})).items).toEqual([]);
  });
});

describe('the product’s flows', () => {
  it('open an account flow to a signed-in user alone', async () => {
    await expect(newBrowser().start('nickname')).rejects.toMatchObject({ code: 'unauthenticated' });
    const user = await createUser();
    const browser = await signedIn(user);
    expect(await browser.start('nickname')).toMatchObject(
      at('nickname', { custom: { present: user.name } }),
    );
    expect(await browser.submit({ nickname: 'Root' })).toEqual(aborted('reserved'));
    expect(await browser.walk('nickname', { nickname: 'Kit' })).toMatchObject(done);
    expect((await browser.caller()).user.name).toBe('Kit');
  });

  it('put a step-up first where one is asked for', async () => {
    const browser = await signedIn(await createUser());
    expect(await browser.start('guarded-nickname')).toMatchObject(at('password'));
    expect(await browser.submit({ password: PASSWORD })).toMatchObject(at('nickname'));
  });

  it('end a way to sign in with the common checks', async () => {
    const withBadge = async (user, data) => {
      await db().user.update({
        where: { id: user.id },
        data: { attributes: { badge: user.id }, ...data },
      });
      const browser = newBrowser();
      return { browser, reply: await browser.walk('badge', { nickname: user.id }) };
    };
    const plain = await createUser();
    expect((await (await withBadge(plain)).browser.caller()).user.id).toBe(plain.id);

    const disabled = await withBadge(await createUser(), { status: 'disabled' });
    expect(disabled.reply).toEqual(aborted('account-disabled'));

    const { browser, reply } = await withBadge(await withFactors('totp'));
    expect([reply.step, await browser.caller()]).toEqual(['factor', undefined]);
    expect(await browser.submit(await nextTotp())).toMatchObject(done);
  });
});

describe('the product’s mail', () => {
  const letter = () => invitation('Kit', '<b>Quay</b>', 'token', new Date());

  it('has its name, colour and footer, as text', () => {
    const { subject, text, html } = render(letter(), 'email');
    expect(subject).toBe('Join <b>Quay</b> on Tally & Co');
    expect(text).toMatch(/\n\nTally & Co, 1 <Quay> Street\n$/);
    expect(html).toContain('background:#0a6b49');
    expect(html).toContain('Tally &#38; Co, 1 &#60;Quay&#62; Street');
    expect(subject + text + html).not.toMatch(/gatehouse|<b>Quay<\/b><\/h1>/i);
  });

  it('goes into its own layout, with the logo, already escaped', () => {
    withMail({
      logo: '/mail.png',
      layout: ({ subject, content }) => `<title>${subject}</title>${content}`,
    });
    const { html } = render(letter(), 'email');
    expect(html).toMatch(
      /^<title>Join &#60;b&#62;Quay.*<img src="http:\/\/localhost:3000\/mail.png"/,
    );
    expect(html).not.toContain('<b>');
  });

  it('comes from its name, unless MAIL_FROM has another', async () => {
    const smtp = await startSmtp();
    onTestFinished(smtp.stop);
    const message = {
      id: 'one',
      channel: 'email',
      to: 'kit@example.test',
      ...render(letter(), 'email'),
    };
    for (const from of ['no-reply@example.test', 'Desk <desk@example.test>'])
      await sendMail({ url: new URL(smtp.url), from }, message);
    expect(smtp.received.map(({ from }) => from.value[0].name)).toEqual(['Tally & Co', 'Desk']);
  });
});

describe('what the product adds to headers and metadata', () => {
  function headersFor(url) {
    const set = new Map();
    const setHeader = (name, value) => set.set(name, value);
    const setHeaders = (all) => all.forEach((value, name) => void setHeader(name, value));
    setSecurityHeaders({ url, headers: {} }, { setHeader, setHeaders });
    return set;
  }

  it('opens the CSP to its sources, and to no script', () => {
    const directives = headersFor('/').get('content-security-policy').split('; ');
    expect(directives.filter((one) => one.includes('example.test'))).toEqual([
      expect.stringMatching(/^style-src 'self' 'nonce-\S+' https:\/\/fonts.example.test$/),
      "img-src 'self' https://cdn.example.test data:",
    ]);
  });

  it('lets a mail program load the mail’s logo, and nothing else', () => {
    withMail({ logo: '/mail.png' });
    expect(
      ['/mail.png', '/account'].map((url) => headersFor(url).get('cross-origin-resource-policy')),
    ).toEqual(['cross-origin', 'same-origin']);
  });

  it('publishes its scopes', () => {
    expect(serverMetadata().scopes_supported).toEqual(
      expect.arrayContaining(['openid', 'budgets:read']),
    );
  });
});
