-- DropIndex
DROP INDEX "Credential_sessionId_idx";

-- CreateIndex
CREATE INDEX "AuditEvent_actorId_tenantId_id_idx" ON "AuditEvent"("actorId", "tenantId", "id");

-- CreateIndex
CREATE INDEX "Credential_sessionId_expiresAt_idx" ON "Credential"("sessionId", "expiresAt");

-- CreateIndex
CREATE INDEX "Invitation_email_idx" ON "Invitation"("email");

-- The other two ways in which an event names a user.
CREATE INDEX "AuditEvent_impersonatorId_tenantId_id_idx" ON "AuditEvent"("impersonatorId", "tenantId", "id")
  WHERE "impersonatorId" IS NOT NULL;
CREATE INDEX "AuditEvent_userId_tenantId_id_idx" ON "AuditEvent"(("details" ->> 'userId'), "tenantId", "id")
  WHERE ("details" ->> 'userId') IS NOT NULL;
