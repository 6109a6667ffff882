import { PrismaPg } from '@prisma/adapter-pg';
import { betterAuth } from 'better-auth';
import { prismaAdapter } from 'better-auth/adapters/prisma';
import { toNextJsHandler } from 'better-auth/next-js';
import { PrismaClient } from '../../../../generated/client';

const adapter = new PrismaPg({ connectionString: process.env.DATABASE_URL });

const auth = betterAuth({
  database: prismaAdapter(new PrismaClient({ adapter }), { provider: 'postgresql' }),
  emailAndPassword: { enabled: true },
  // With its cookie cache on, a revoked session would go on working.
  session: { cookieCache: { enabled: false } },
  // One query a check, where its default takes two.
  advanced: { database: { joins: true } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
});

export const { GET, POST } = toNextJsHandler(auth);
