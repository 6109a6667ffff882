-- CreateEnum
CREATE TYPE "DefinitionKind" AS ENUM ('roles', 'policies');

-- DropIndex
DROP INDEX "RoleAssignment_tenantId_userId_roleId_key";

-- AlterTable
ALTER TABLE "RoleAssignment" ADD COLUMN     "location" TEXT NOT NULL DEFAULT '';

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "attributes" JSONB NOT NULL DEFAULT '{}';

-- CreateTable
CREATE TABLE "PolicyDefinition" (
    "owner" TEXT NOT NULL,
    "kind" "DefinitionKind" NOT NULL,
    "id" TEXT NOT NULL,
    "tenantSlug" TEXT,
    "body" TEXT NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "PolicyDefinition_pkey" PRIMARY KEY ("owner","kind","id")
);

-- CreateTable
CREATE TABLE "PolicyVersion" (
    "owner" TEXT NOT NULL,
    "tenantSlug" TEXT,
    "version" BIGSERIAL NOT NULL,

    CONSTRAINT "PolicyVersion_pkey" PRIMARY KEY ("owner")
);

-- CreateIndex
CREATE INDEX "PolicyDefinition_tenantSlug_idx" ON "PolicyDefinition"("tenantSlug");

-- CreateIndex
CREATE UNIQUE INDEX "PolicyVersion_tenantSlug_key" ON "PolicyVersion"("tenantSlug");

-- CreateIndex
CREATE UNIQUE INDEX "RoleAssignment_tenantId_userId_roleId_location_key" ON "RoleAssignment"("tenantId", "userId", "roleId", "location");

-- AddForeignKey
ALTER TABLE "PolicyDefinition" ADD CONSTRAINT "PolicyDefinition_tenantSlug_fkey" FOREIGN KEY ("tenantSlug") REFERENCES "Tenant"("slug") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PolicyVersion" ADD CONSTRAINT "PolicyVersion_tenantSlug_fkey" FOREIGN KEY ("tenantSlug") REFERENCES "Tenant"("slug") ON DELETE CASCADE ON UPDATE CASCADE;
