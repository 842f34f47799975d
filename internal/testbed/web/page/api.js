// Calls the lab. The token leaves the address bar at once, so that a page shown
// on a projector does not give it away.

const given = new URLSearchParams(location.search).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", location.pathname);
}

async function call(method, route, params) {
  const response = await fetch(`api/${route}?${new URLSearchParams(params)}`, {
    method,
    headers: { Authorization: `Bearer ${sessionStorage.getItem("token")}` },
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

export const read = (route, params = {}) => call("GET", route, params);

export const change = (route, params = {}) => call("POST", route, params);

export async function mayChange() {
  return sessionStorage.getItem("token") !== null && change("token").catch(() => false);
}
