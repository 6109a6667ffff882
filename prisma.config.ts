import { defineConfig } from 'prisma/config';
import { composeSchema } from './scripts/schema/compose';

export default defineConfig({
  // Edit prisma/schema. Prisma reads a copy in which each relation has its opposite field.
  schema: composeSchema(),
  migrations: { path: 'prisma/migrations' },
  datasource: { url: process.env.DATABASE_URL },
});
