/** Every node of a connection that an operation names `page`. */
export async function allPages<T>(
  load: (
    after: string | null,
  ) => Promise<{ page: { nodes: T[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } } }>,
): Promise<T[]> {
  let { page } = await load(null);
  const nodes = [...page.nodes];
  while (page.pageInfo.hasNextPage) {
    ({ page } = await load(page.pageInfo.endCursor));
    nodes.push(...page.nodes);
  }
  return nodes;
}
