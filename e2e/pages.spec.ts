import { createApiKey } from '@/server/api-keys/keys';
import { leaveReuseNotice } from '@/server/credentials/notices';
import { db } from '@/server/database/client';
import { actorIn, addMember } from '@/test/factories';
import { signIn } from './support/api';
import { expect, test } from './support/gatehouse';
import { inspector, LONG, LOOKS } from './support/inspect';

for (const look of LOOKS) {
  test.describe(`${look.colorScheme} at ${look.viewport.width} px`, () => {
    test.use(look);

    test('each page passes axe, fits, and asks no other origin', async ({
      page,
      team,
      baseURL,
    }) => {
      test.slow();
      await addMember(team.tenant, [], { name: LONG, department: LONG });
      const { inspect, origins } = inspector(page);

      for (const path of ['/sign-in', '/setup', '/nothing']) await inspect(path);
      await signIn(page.request, team.admin, {
        transport: 'token',
        headers: { 'user-agent': LONG },
      });
      await signIn(page.request, team.admin);
      await leaveReuseNotice(db(), team.admin.id, { detectedAt: new Date(), endedAll: false });
      await inspect('/account/sessions');
      await createApiKey(await actorIn(team.tenant, team.admin), {
        name: LONG,
        permissions: ['read:member'],
      });
      for (const path of ['', '/members', '/api-keys', '/api-keys/new'])
        await inspect(team.home + path);
      await signIn(page.request, team.viewer);
      await inspect(`${team.home}/members`);
      expect([...origins]).toEqual([baseURL]);
    });
  });
}
