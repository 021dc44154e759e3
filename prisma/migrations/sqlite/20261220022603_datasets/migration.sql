-- CreateTable
CREATE TABLE "Dataset" (
    "kind" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "stamp" TEXT NOT NULL,
    "updatedAt" DATETIME NOT NULL,
    "summary" BLOB NOT NULL,
    "value" BLOB NOT NULL,

    PRIMARY KEY ("kind", "id")
);

