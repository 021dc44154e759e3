-- CreateTable
CREATE TABLE "Meta" (
    "key" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "Meta_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "progress" DOUBLE PRECISION NOT NULL,
    "message" TEXT,
    "result" BYTEA,
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "aliveAt" TIMESTAMP(3) NOT NULL,
    "finishedAt" TIMESTAMP(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Network" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "timeZone" TEXT NOT NULL,
    "walkKmh" DOUBLE PRECISION NOT NULL,
    "busKmh" DOUBLE PRECISION NOT NULL,
    "busWaitH" DOUBLE PRECISION NOT NULL,
    "maxWalkKm" DOUBLE PRECISION NOT NULL,
    "chainWalks" BOOLEAN NOT NULL,
    "transferSlackSeconds" INTEGER NOT NULL,
    "maxTransfers" INTEGER,
    "publisher" TEXT,
    "publisherUrl" TEXT,
    "language" TEXT,
    "feedVersion" TEXT,
    "version" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "west" DOUBLE PRECISION,
    "south" DOUBLE PRECISION,
    "east" DOUBLE PRECISION,
    "north" DOUBLE PRECISION,

    CONSTRAINT "Network_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Agency" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT,
    "phone" TEXT,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Agency_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Line" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "number" TEXT,
    "color" TEXT,
    "textColor" TEXT,
    "routeType" INTEGER NOT NULL,
    "agencyId" TEXT,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Line_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Stop" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "latitude" DOUBLE PRECISION NOT NULL,
    "longitude" DOUBLE PRECISION NOT NULL,
    "kind" TEXT NOT NULL,
    "parentId" TEXT,
    "code" TEXT,
    "platform" TEXT,
    "wheelchair" BOOLEAN,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Stop_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Branch" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "lineId" TEXT,
    "headsign" TEXT,
    "direction" INTEGER,
    "busKmh" DOUBLE PRECISION,
    "busWaitH" DOUBLE PRECISION,
    "wheelchair" BOOLEAN,
    "timetable" BYTEA,
    "headways" BYTEA,
    "shape" BYTEA,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Branch_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "BranchStop" (
    "networkId" TEXT NOT NULL,
    "branchId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stopId" TEXT NOT NULL,

    CONSTRAINT "BranchStop_pkey" PRIMARY KEY ("networkId","branchId","position")
);

-- CreateTable
CREATE TABLE "Service" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "weekdays" INTEGER NOT NULL,
    "firstDay" INTEGER,
    "lastDay" INTEGER,
    "exceptions" BYTEA,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Service_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Transfer" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "type" INTEGER NOT NULL,
    "seconds" INTEGER,
    "fromStopId" TEXT,
    "toStopId" TEXT,
    "fromLineId" TEXT,
    "toLineId" TEXT,
    "fromTripId" TEXT,
    "toTripId" TEXT,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Transfer_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Closure" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "stopId" TEXT,
    "branchId" TEXT,
    "startsAt" DOUBLE PRECISION NOT NULL,
    "endsAt" DOUBLE PRECISION,
    "reason" TEXT,
    "version" INTEGER NOT NULL,

    CONSTRAINT "Closure_pkey" PRIMARY KEY ("networkId","localId")
);

-- CreateTable
CREATE TABLE "Edit" (
    "id" SERIAL NOT NULL,
    "networkId" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "revertsId" INTEGER,
    "changeCount" INTEGER NOT NULL,
    "preview" BYTEA NOT NULL,
    "changes" BYTEA NOT NULL,

    CONSTRAINT "Edit_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Job_createdAt_idx" ON "Job"("createdAt");

-- CreateIndex
CREATE INDEX "BranchStop_networkId_stopId_idx" ON "BranchStop"("networkId", "stopId");

-- CreateIndex
CREATE UNIQUE INDEX "Edit_networkId_revision_key" ON "Edit"("networkId", "revision");

-- AddForeignKey
ALTER TABLE "Agency" ADD CONSTRAINT "Agency_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Line" ADD CONSTRAINT "Line_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Stop" ADD CONSTRAINT "Stop_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Branch" ADD CONSTRAINT "Branch_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "BranchStop" ADD CONSTRAINT "BranchStop_networkId_branchId_fkey" FOREIGN KEY ("networkId", "branchId") REFERENCES "Branch"("networkId", "localId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "BranchStop" ADD CONSTRAINT "BranchStop_networkId_stopId_fkey" FOREIGN KEY ("networkId", "stopId") REFERENCES "Stop"("networkId", "localId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Service" ADD CONSTRAINT "Service_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Transfer" ADD CONSTRAINT "Transfer_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Closure" ADD CONSTRAINT "Closure_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network"("id") ON DELETE CASCADE ON UPDATE CASCADE;

