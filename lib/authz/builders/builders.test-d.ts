import { expectTypeOf, it } from 'vitest';
import { type ActionOn, compile as compileUntyped, defineCatalog, memoryStore } from '..';

const { catalog, role, rule, policy, when, derive, compile, createEngine } = defineCatalog({
  subjectAttributes: { department: 'string', level: 'number' },
  environmentAttributes: { maintenance: 'boolean' },
  resources: {
    post: {
      attributes: { ownerId: 'string', score: 'number', tags: 'string[]', due: 'date' },
      actions: ['read', 'publish'],
      relations: { blog: { resource: 'blog', cardinality: 'one' } },
      roles: ['writer'],
    },
    blog: { attributes: { title: 'string' }, actions: ['read'], roles: ['owner'] },
    van: { attributes: { locationId: 'string', model: 'string' }, actions: ['view'] },
    'admin.users': { attributes: {}, actions: ['manage'] },
    car: {
      attributes: { locationId: 'string', model: 'string' },
      actions: ['view'],
      locations: { view: 'locationId' },
    },
    part: {
      attributes: { locationId: 'string', serial: 'number' },
      actions: ['view', 'fit', 'count'],
      relations: { car: { resource: 'car', cardinality: 'one' } },
      locations: {
        view: { or: ['locationId', 'car.locationId'] },
        fit: { and: ['locationId', 'car.locationId'] },
        count: 'none',
      },
    },
  },
});

const authz = compile({});
const access = authz.for({ id: 'u', roles: [] });
const post = { id: '1', ownerId: 'u', score: 1, tags: [], due: null };
const car = { id: 'c', locationId: 'A', model: 'M' };
const part = { id: 'p', locationId: 'B', serial: 1 };

it('knows the actions of each resource', () => {
  expectTypeOf<ActionOn<typeof catalog, 'post'>>().toEqualTypeOf<'read' | 'publish'>();
  role('a').grant(['read', 'publish'], 'post').grant('*', '*').deny('manage', 'admin.*');
  role('a').grant('manage', 'admin').grantScoped('acme', 'read', 'blog');
  rule('r').on('read').of('post', 'blog');
  rule('r').of('post').on('publish');
  policy('p').target({ actions: ['publish'], resources: ['post'] });

  // @ts-expect-error no such action
  role('a').grant('raed', 'post');
  // @ts-expect-error another resource's action
  role('a').deny(['read', 'publish'], 'blog');
  // @ts-expect-error no such resource
  role('a').grantScoped('acme', 'read', 'order');
  // @ts-expect-error no such action
  rule('r').on('execute');
  // @ts-expect-error a blog is not published
  rule('r').on('publish').of('post', 'blog');
  // @ts-expect-error likewise
  policy('p').target({ actions: ['publish'], resources: ['blog'] });
});

it('knows the attributes, through relations too', () => {
  when('post')
    .exists('resource.attributes.blog')
    .isOwner()
    .exists('resource.attributes.due')
    .resourceAttr('blog.title', 'eq', 'x');
  when('post').attr('level', 'gt', 1).env('maintenance', 'eq', true).env('ip', 'not_exists');
  role('a').grant('read', 'blog', (w) => w.isOwner('resource.attributes.title'));

  // @ts-expect-error no such attribute
  when('post').resourceAttr('owner', 'eq', 'u');
  // @ts-expect-error nor on the related record
  when('post').eq('resource.attributes.blog.ownerId', 'u');
  // @ts-expect-error nor on the subject
  when('post').attr('team', 'exists');
  // @ts-expect-error nor in the environment
  when('post').env('region', 'eq', 'eu');
  // @ts-expect-error a blog has no ownerId
  role('a').grant('read', 'blog', (w) => w.isOwner());
  rule('r')
    .of('post', 'blog')
    // @ts-expect-error only one of the two has it
    .when((w) => w.or((any) => any.resourceAttr('score', 'gt', 1)));
});

it('knows the type of each value and reference', () => {
  const text: string = 'any text';
  when('post')
    .gt('resource.attributes.score', '$subject.attributes.level')
    .lt('resource.attributes.due', '$environment.now')
    .lt('resource.attributes.due', new Date())
    .in('resource.attributes.score', [1, 2])
    .in('subject.id', '$resource.attributes.tags')
    .contains('resource.attributes.tags', text)
    .eq('resource.attributes.ownerId', '$$5')
    .resourceAttr('due', 'on_weekdays', { days: ['mon'], timeZone: 'UTC' });

  // @ts-expect-error text for a number
  when('post').resourceAttr('score', 'gt', '5');
  // @ts-expect-error a number for text
  when('post').eq('resource.attributes.ownerId', 5);
  // @ts-expect-error text has no order
  when('post').gt('resource.attributes.ownerId', 'a');
  // @ts-expect-error a list is never equal
  when('post').check('resource.attributes.tags', 'eq', 'a');
  // @ts-expect-error `in` takes a list
  when('post').in('resource.attributes.ownerId', 'a');
  // @ts-expect-error no such reference
  when('post').eq('resource.attributes.ownerId', '$subject.name');
  // @ts-expect-error a reference of another type
  when('post').eq('resource.attributes.score', '$subject.id');
  // @ts-expect-error no such day
  when('post').onWeekdays({ days: ['monday'], timeZone: 'UTC' });
});

it('knows the relations and derived roles', () => {
  derive('post', 'writer', { relation: 'blog', fromRole: 'owner' });
  rule('r').of('post').holding('writer');

  // @ts-expect-error the related record has no such role
  derive('post', 'writer', { relation: 'blog', fromRole: 'writer' });
  // @ts-expect-error no such relation
  derive('post', 'writer', { relation: 'site' });
  // @ts-expect-error another resource's role
  rule('r').of('post').holding('owner');
});

it('takes only the right action and record in a check', () => {
  expectTypeOf(access.can('publish', { type: 'post', attributes: post })).toEqualTypeOf<boolean>();
  access.can('read', 'blog');
  access.can('read', {
    type: 'post',
    attributes: { ...post, blog: { type: 'blog', id: 'b', attributes: { title: 'T' } } },
  });
  access.permissions([{ action: 'publish', resource: 'post', resourceId: '1', attributes: post }]);

  // @ts-expect-error another resource's action
  access.can('publish', 'blog');
  // @ts-expect-error likewise
  access.plan('publish', 'blog');
  // @ts-expect-error likewise
  access.permissions([{ action: 'publish', resource: 'blog' }]);
  // @ts-expect-error another resource's record
  access.check('read', { type: 'blog', attributes: post });
  // @ts-expect-error an attribute is left out
  access.can('read', { type: 'post', attributes: { ownerId: 'u' } });
  // @ts-expect-error an attribute has the wrong type
  access.can('read', { type: 'post', attributes: { ...post, score: '1' } });
  // @ts-expect-error so has one of the subject
  authz.for({ id: 'u', roles: [], attributes: { level: 'high' } });
  // @ts-expect-error and one of the environment
  authz.for({ id: 'u', roles: [] }, { environment: { maintenance: 'yes' } });
});

it('takes every record that a location depends on, and no other kind', () => {
  access.can('view', { type: 'car', attributes: car });
  access.can('view', { type: 'part', attributes: { ...part, car } });
  access.can('fit', { type: 'part', attributes: { ...part, car: null } });
  access.can('count', { type: 'part', attributes: part });

  // @ts-expect-error a part for a car
  access.can('view', { type: 'car', attributes: part });
  // @ts-expect-error the car of an `or` is left out
  access.can('view', { type: 'part', attributes: part });
  // @ts-expect-error the car of an `and` is left out
  access.can('fit', { type: 'part', attributes: part });
  // @ts-expect-error the car comes without its location
  access.can('fit', { type: 'part', attributes: { ...part, car: { id: 'c' } } });
  // @ts-expect-error the car is only an id
  access.can('fit', { type: 'part', attributes: { ...part, car: 'c' } });
  // @ts-expect-error a part stands in for the car
  access.can('fit', { type: 'part', attributes: { ...part, car: part } });
  const van = { ...car, type: 'van' } as const;
  // @ts-expect-error it has a car's shape, but says that it is a van
  access.can('view', { type: 'car', attributes: van });
  // @ts-expect-error likewise
  access.can('fit', { type: 'part', attributes: { ...part, car: van } });
  // @ts-expect-error the record is left out
  access.can('view', { type: 'car', id: 'c' });
});

it('lets the engine load what is left out', () => {
  const engine = createEngine({ store: memoryStore() });
  expectTypeOf(engine.can('u', 'fit', { type: 'part', id: 'p' })).resolves.toEqualTypeOf<boolean>();

  // @ts-expect-error another resource's action
  void engine.can('u', 'fit', { type: 'car', id: 'c' });
  void engine.authorize({
    subject: { id: 'u', roles: [] },
    // @ts-expect-error likewise
    action: 'fit',
    resource: { type: 'car' },
  });
  // @ts-expect-error an attribute has the wrong type
  void engine.check('u', 'view', { type: 'car', attributes: { model: 5 } });
});

it('leaves open what no catalog declares', () => {
  const open = defineCatalog({});
  open
    .role('a')
    .grant('any', 'thing', (w) => w.isOwner().resourceAttr('n', 'gt', 1).attr('a', 'eq', '$scope'));
  open
    .rule('r')
    .on('any')
    .of('thing')
    .when((w) => w.env('flag', 'eq', true));
  open
    .when()
    .eq('resource.attributes.status', 'published')
    .neq('resource.attributes.ownerId', '$subject.id')
    .gt('subject.attributes.level', 5)
    .in('resource.attributes.status', ['draft'])
    .contains('subject.roles', 'editor')
    .matches('environment.agent', '^curl');
  const untyped = compileUntyped({}).for(
    { id: 'u', roles: [], attributes: { a: 1 } },
    { environment: { b: 2 } },
  );
  expectTypeOf(
    untyped.can('any', { type: 'thing', attributes: { n: 1 } }),
  ).toEqualTypeOf<boolean>();
});
