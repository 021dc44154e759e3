-- CreateTable
CREATE TABLE "Dataset" (
    "kind" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "stamp" TEXT NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "summary" BYTEA NOT NULL,
    "value" BYTEA NOT NULL,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("kind","id")
);

