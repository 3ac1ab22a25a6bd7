export const query = new URLSearchParams(location.search);

/**
 * The address of another view, which keeps this one's patience with rigs.
 * @param {Record<string, string>} view
 */
export function linkTo(view) {
  const quiet = query.get("quiet");
  return `?${new URLSearchParams(quiet ? { ...view, quiet } : view)}`;
}
