-- AlterTable
ALTER TABLE "User" ADD COLUMN     "lockedUntil" TIMESTAMPTZ(3);

-- CreateIndex
CREATE INDEX "Device_hash_idx" ON "Device"("hash");
