-- CreateTable
CREATE TABLE "Meta" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "value" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "progress" REAL NOT NULL,
    "message" TEXT,
    "result" BLOB,
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "createdAt" DATETIME NOT NULL,
    "aliveAt" DATETIME NOT NULL,
    "finishedAt" DATETIME
);

-- CreateTable
CREATE TABLE "Network" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "timeZone" TEXT NOT NULL,
    "walkKmh" REAL NOT NULL,
    "busKmh" REAL NOT NULL,
    "busWaitH" REAL NOT NULL,
    "maxWalkKm" REAL NOT NULL,
    "chainWalks" BOOLEAN NOT NULL,
    "transferSlackSeconds" INTEGER NOT NULL,
    "maxTransfers" INTEGER,
    "publisher" TEXT,
    "publisherUrl" TEXT,
    "language" TEXT,
    "feedVersion" TEXT,
    "version" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "west" REAL,
    "south" REAL,
    "east" REAL,
    "north" REAL
);

-- CreateTable
CREATE TABLE "Agency" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT,
    "phone" TEXT,
    "version" INTEGER NOT NULL,

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Agency_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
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

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Line_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Stop" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "latitude" REAL NOT NULL,
    "longitude" REAL NOT NULL,
    "kind" TEXT NOT NULL,
    "parentId" TEXT,
    "code" TEXT,
    "platform" TEXT,
    "wheelchair" BOOLEAN,
    "version" INTEGER NOT NULL,

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Stop_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Branch" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "lineId" TEXT,
    "headsign" TEXT,
    "direction" INTEGER,
    "busKmh" REAL,
    "busWaitH" REAL,
    "wheelchair" BOOLEAN,
    "timetable" BLOB,
    "headways" BLOB,
    "shape" BLOB,
    "version" INTEGER NOT NULL,

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Branch_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "BranchStop" (
    "networkId" TEXT NOT NULL,
    "branchId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stopId" TEXT NOT NULL,

    PRIMARY KEY ("networkId", "branchId", "position"),
    CONSTRAINT "BranchStop_networkId_branchId_fkey" FOREIGN KEY ("networkId", "branchId") REFERENCES "Branch" ("networkId", "localId") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "BranchStop_networkId_stopId_fkey" FOREIGN KEY ("networkId", "stopId") REFERENCES "Stop" ("networkId", "localId") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Service" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "weekdays" INTEGER NOT NULL,
    "firstDay" INTEGER,
    "lastDay" INTEGER,
    "exceptions" BLOB,
    "version" INTEGER NOT NULL,

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Service_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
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

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Transfer_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Closure" (
    "networkId" TEXT NOT NULL,
    "localId" TEXT NOT NULL,
    "stopId" TEXT,
    "branchId" TEXT,
    "startsAt" REAL NOT NULL,
    "endsAt" REAL,
    "reason" TEXT,
    "version" INTEGER NOT NULL,

    PRIMARY KEY ("networkId", "localId"),
    CONSTRAINT "Closure_networkId_fkey" FOREIGN KEY ("networkId") REFERENCES "Network" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Edit" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "networkId" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "at" DATETIME NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "revertsId" INTEGER,
    "changeCount" INTEGER NOT NULL,
    "preview" BLOB NOT NULL,
    "changes" BLOB NOT NULL
);

-- CreateIndex
CREATE INDEX "Job_createdAt_idx" ON "Job"("createdAt");

-- CreateIndex
CREATE INDEX "BranchStop_networkId_stopId_idx" ON "BranchStop"("networkId", "stopId");

-- CreateIndex
CREATE UNIQUE INDEX "Edit_networkId_revision_key" ON "Edit"("networkId", "revision");

