-- AlterTable
ALTER TABLE "FlowRun" ADD COLUMN     "runId" TEXT,
ADD COLUMN     "spentHash" TEXT;

-- CreateIndex
CREATE INDEX "FlowRun_runId_idx" ON "FlowRun"("runId");

-- CreateIndex
CREATE INDEX "FlowRun_spentHash_idx" ON "FlowRun"("spentHash");
