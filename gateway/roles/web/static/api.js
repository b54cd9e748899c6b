const PATIENCE_MS = 5000;

// Each tab keeps its own user. A new tab, or a wall that restarts, takes the last to sign in.
export const token = () => sessionStorage.token;

export function setToken(value) {
  for (const storage of [sessionStorage, localStorage]) {
    if (value) storage.token = value;
    else storage.removeItem("token");
  }
}

if (!token() && localStorage.token) setToken(localStorage.token);

class Refused extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export async function call(path, query = {}, body = undefined) {
  const given = Object.entries(query)
    .flatMap(([name, values]) => [values].flat().map((value) => [name, value]))
    .filter(([, value]) => value != null && value !== "");
  const response = await fetch(`v1/${path}?${new URLSearchParams(given)}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${encodeURIComponent(token())}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS + 1000 * (query.wait ?? 0)),
  });
  const answer = await response.json();
  if (!response.ok) throw new Refused(response.status, answer.detail);
  return answer;
}

// Each territory's pack, in words.
export const vocabularies = new Map();

export async function learn(territories, again = false) {
  for (const territory of new Set(territories)) {
    if (vocabularies.has(territory) && !again) continue;
    try {
      vocabularies.set(territory, await call("protocol", { territory }));
    } catch (error) {
      if (error.status !== 404) throw error;
      vocabularies.set(territory, {}); // It has left the configuration: names stand for labels.
    }
  }
}
