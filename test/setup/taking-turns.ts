import { afterAll, vi } from 'vitest';
import { authConfig } from '@/auth.config';
import { forgetMessages } from '../kit/mail';

// Most files take turns in one process and share its modules, which take longer to load than a file
// takes to run. This puts back what a file may have changed.

const before = [process.env, authConfig].map((target) => [target, { ...target }]);

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  forgetMessages();
  for (const [target, saved] of before) {
    for (const key of Object.keys(target)) if (!(key in saved)) delete target[key];
    Object.assign(target, saved);
  }
});
