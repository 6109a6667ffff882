-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "claims" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "metadata" JSONB NOT NULL DEFAULT '{}';

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "tenantId" TEXT NOT NULL,
    "makerId" TEXT NOT NULL,
    "memberId" TEXT,
    "name" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "permissions" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "lastUsedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TokenMark" (
    "userId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "TokenMark_pkey" PRIMARY KEY ("userId","name")
);

-- CreateTable
CREATE TABLE "TokenEpoch" (
    "userId" TEXT NOT NULL,
    "epoch" INTEGER NOT NULL,
    "sparedId" TEXT,
    "sparedSince" INTEGER NOT NULL,

    CONSTRAINT "TokenEpoch_pkey" PRIMARY KEY ("userId")
);

-- CreateTable
CREATE TABLE "ReuseNotice" (
    "userId" TEXT NOT NULL,
    "detectedAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAll" BOOLEAN NOT NULL,
    "isTold" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "ReuseNotice_pkey" PRIMARY KEY ("userId")
);

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- CreateIndex
CREATE INDEX "ApiKey_tenantId_id_idx" ON "ApiKey"("tenantId", "id");

-- CreateIndex
CREATE INDEX "ApiKey_makerId_idx" ON "ApiKey"("makerId");

-- CreateIndex
CREATE INDEX "TokenMark_expiresAt_idx" ON "TokenMark"("expiresAt");

-- CreateIndex
CREATE INDEX "Credential_expiresAt_idx" ON "Credential"("expiresAt");

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "Tenant"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_makerId_fkey" FOREIGN KEY ("makerId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_tenantId_memberId_fkey" FOREIGN KEY ("tenantId", "memberId") REFERENCES "Membership"("tenantId", "userId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TokenMark" ADD CONSTRAINT "TokenMark_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TokenEpoch" ADD CONSTRAINT "TokenEpoch_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReuseNotice" ADD CONSTRAINT "ReuseNotice_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- A session's claims name its flow, which until now only its audit event did.
UPDATE "Session" SET claims = jsonb_build_object('flow', 'login');
UPDATE "Session" s SET claims = jsonb_build_object('flow', e.details->>'flow') FROM "AuditEvent" e
WHERE e.type = 'session.started' AND e.details->>'sessionId' = s.id AND e.details->>'flow' <> 'login';
