import type { NextConfig } from 'next';

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  allowedDevOrigins: ['127.0.0.1', '[::1]'],
  // Without it, a lock file in a parent folder would be taken for the project's root.
  turbopack: { root: process.cwd() },
  experimental: {
    // For `forbidden()`, which gives a refused page its 403.
    authInterrupts: true,
    // CI builds each app once, and would only write these.
    turbopackFileSystemCacheForBuild: !process.env.CI,
    turbopackFileSystemCacheForDev: !process.env.CI,
  },
};

export default config;
