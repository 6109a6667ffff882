-- CreateTable
CREATE TABLE "GatehouseIdempotencyKey" (
    "id" TEXT NOT NULL,
    "sealed" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "GatehouseIdempotencyKey_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "GatehouseIdempotencyKey_expiresAt_idx" ON "GatehouseIdempotencyKey"("expiresAt");
