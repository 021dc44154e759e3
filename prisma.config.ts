import { defineConfig } from 'prisma/config';

// A Prisma schema names one provider, so scripts/prisma.mjs runs the CLI once for each.
const provider = process.env.WAYLINE_PRISMA_PROVIDER ?? 'sqlite';

export default defineConfig({
  schema: `prisma/generated/${provider}.prisma`,
  migrations: { path: `prisma/migrations/${provider}` },
  datasource: { url: process.env.DATABASE_URL ?? (provider === 'sqlite' ? 'file:data/wayline.db' : 'postgresql://') },
});
