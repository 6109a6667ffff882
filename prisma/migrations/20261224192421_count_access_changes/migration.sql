-- AlterTable
ALTER TABLE "Tenant" ADD COLUMN     "accessChanges" INTEGER NOT NULL DEFAULT 0;
