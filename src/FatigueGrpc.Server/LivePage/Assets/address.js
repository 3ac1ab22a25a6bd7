export const query = new URLSearchParams(location.search);

/**
 * The address of another view, which keeps this one's time until a rig counts as quiet.
 * @param {Record<string, string>} view
 */
export function linkTo(view) {
  const quiet = query.get("quiet");
  return `?${new URLSearchParams(quiet ? { ...view, quiet } : view)}`;
}

/**
 * Puts a control's value into the address, so that a reload or a bookmark shows the same.
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  if (value) query.set(name, value);
  else query.delete(name);
  // A relative address would be resolved against one without the kiosk's key, which the browser refuses.
  const address = new URL(document.URL);
  address.search = query.toString();
  history.replaceState(null, "", address);
}
