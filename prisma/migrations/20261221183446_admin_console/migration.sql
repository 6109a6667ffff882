-- For searching people by any part of their name or email.
CREATE EXTENSION IF NOT EXISTS pg_trgm;

-- DropIndex
DROP INDEX "Message_channel_dueAt_idx";

-- AlterTable
ALTER TABLE "AuditEvent" ADD COLUMN     "impersonatorId" TEXT;

-- AlterTable
ALTER TABLE "Device" ADD COLUMN     "method" TEXT;

-- AlterTable
ALTER TABLE "Message" ADD COLUMN     "isBulk" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "RoleAssignment" ADD COLUMN     "endsAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Tenant" ADD COLUMN     "security" JSONB NOT NULL DEFAULT '{}';

-- CreateTable
CREATE TABLE "Impersonation" (
    "sessionId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Impersonation_pkey" PRIMARY KEY ("sessionId")
);

-- CreateTable
CREATE TABLE "Revision" (
    "tenantId" TEXT NOT NULL,
    "kind" "DefinitionKind" NOT NULL,
    "definitionId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "body" TEXT,
    "authorId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Revision_pkey" PRIMARY KEY ("tenantId","kind","definitionId","number")
);

-- CreateTable
CREATE TABLE "AccessTest" (
    "id" TEXT NOT NULL,
    "tenantId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "resource" TEXT NOT NULL,
    "recordId" TEXT,
    "isAllowed" BOOLEAN NOT NULL,
    "at" TIMESTAMPTZ(3),
    "address" TEXT,

    CONSTRAINT "AccessTest_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Impersonation_userId_idx" ON "Impersonation"("userId");

-- CreateIndex
CREATE INDEX "AccessTest_tenantId_userId_idx" ON "AccessTest"("tenantId", "userId");

-- CreateIndex
CREATE INDEX "AuditEvent_tenantId_type_id_idx" ON "AuditEvent"("tenantId", "type", "id");

-- CreateIndex
CREATE INDEX "Message_channel_isBulk_dueAt_idx" ON "Message"("channel", "isBulk", "dueAt");

-- CreateIndex
CREATE INDEX "User_name_email_idx" ON "User" USING GIN ("name" gin_trgm_ops, "email" gin_trgm_ops);

-- AddForeignKey
ALTER TABLE "Impersonation" ADD CONSTRAINT "Impersonation_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Revision" ADD CONSTRAINT "Revision_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "Tenant"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AccessTest" ADD CONSTRAINT "AccessTest_tenantId_userId_fkey" FOREIGN KEY ("tenantId", "userId") REFERENCES "Membership"("tenantId", "userId") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'The audit log is append-only.';
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "AuditEvent"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
