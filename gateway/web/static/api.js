const PATIENCE_MS = 5000;

export class Refused extends Error {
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
    headers: { Authorization: `Bearer ${encodeURIComponent(localStorage.token)}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS + 1000 * (query.wait ?? 0)),
  });
  const answer = await response.json();
  if (!response.ok) throw new Refused(response.status, answer.detail);
  return answer;
}

// Each territory's pack, in words.
export const vocabularies = new Map();

export async function learn(territories) {
  for (const territory of new Set(territories)) {
    if (vocabularies.has(territory)) continue;
    try {
      vocabularies.set(territory, await call("protocol", { territory }));
    } catch (error) {
      if (error.status !== 404) throw error;
      vocabularies.set(territory, {}); // It has left the configuration: names stand for labels.
    }
  }
}
