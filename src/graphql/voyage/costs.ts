/** What a query is charged for a search, for a look at a field, and for a plot or a file. */
export const [SEARCH, LOOK, DRAW] = [100_000, 2000, 20_000];
