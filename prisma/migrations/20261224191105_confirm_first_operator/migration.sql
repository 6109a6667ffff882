-- /setup now counts the first operator's address as confirmed. A change of email confirms the new
-- one, so an account from there that is still unconfirmed has the address that was typed then.
UPDATE "User" u SET "emailProvenAt" = u."createdAt"
WHERE u."emailProvenAt" IS NULL AND u.id IN (
  SELECT "actorId" FROM "AuditEvent"
  WHERE "tenantId" IS NULL AND type = 'account.created' AND details ->> 'flow' = 'setup'
);
