import { storeSuite } from '@/test/authz/store-suite';
import { memoryStore } from '..';

storeSuite('the memory store', () => ({ store: memoryStore(), one: 'one', two: 'two', id: 'u' }));
