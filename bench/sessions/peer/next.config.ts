import { resolve } from 'node:path';
import type { NextConfig } from 'next';

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  turbopack: { root: resolve(process.cwd(), '../../..') },
};

export default config;
