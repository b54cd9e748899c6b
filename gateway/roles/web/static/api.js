// The gateway's API, and who is using it.
const PATIENCE_MS = 5000;

export let me; // The gateway's last status.
export const remember = (status) => (me = status);
export const may = (right) => me.may.includes(right);
export const maySend = (type) => me.acts.includes(type);

// Each tab keeps its own user. A new tab, or a wall that restarts, takes the last to sign in.
// With no token, a provider's cookie may speak for the user.
export const token = () => (sessionStorage.token ??= localStorage.token ?? "");

export function setToken(value) {
  if (value) localStorage.token = value;
  else if (localStorage.token === token()) localStorage.removeItem("token");
  sessionStorage.token = value;
}

class Refused extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export function parameters(query) {
  return new URLSearchParams(Object.entries(query)
    .flatMap(([name, values]) => [values].flat().map((value) => [name, value]))
    .filter(([, value]) => value != null && value !== ""));
}

export async function request(method, path, { query = {}, body, bearer = token() } = {}) {
  const response = await fetch(`${path}?${parameters(query)}`, {
    method,
    headers: bearer ? { Authorization: `Bearer ${encodeURIComponent(bearer)}` } : { "X-CSRF-Token": me?.csrf ?? "" },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS + 1000 * (query.wait ?? 0)),
  });
  const answer = response.status === 204 ? {} : await response.json();
  if (!response.ok) throw new Refused(response.status, answer.detail);
  return answer;
}

export const call = (path, query, body) => request(body ? "POST" : "GET", `v1/${path}`, { query, body });

// What names a case. Two partners with their own numbers may each have a 000001.
export const caseOf = ({ territory, case_id, partner }) => ({ territory, case_id, partner });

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

async function timeline({ case_id, ...where }) {
  const path = `cases/${encodeURIComponent(case_id)}`;
  const whole = await call(path, where);
  while (whole.next) {
    const more = await call(path, { ...where, offset: whole.next });
    Object.assign(whole, { ...more, next: more.next, entries: whole.entries.concat(more.entries) });
  }
  await learn([whole.case.territory]);
  return whole;
}

// Gives a function that returns the case's timeline, or null if there is no such case.
// The timeline is read again, and audited, only when the summary shows that it has changed.
export function watch(which) {
  const { territory, case_id, partner } = which;
  let last = null;
  return async () => {
    const { cases } = await call("cases", { case_id: case_id.slice(0, 200), partner, state: "all" });
    const found = cases.filter((one) => one.territory === (territory ?? one.territory));
    if (found.some((one) => one.revision === last?.case.revision)) return last;
    return (last = found.length ? await timeline(caseOf(which)) : null);
  };
}

const RETRY_MS = 300_000;
const unconfirmed = new Map();

// An act whose answer was lost keeps its id, so that doing it again makes no second event.
export async function act(which, event) {
  const { case_id, ...where } = caseOf(which);
  const content = JSON.stringify([caseOf(which), event]);
  if (!(performance.now() - unconfirmed.get(content)?.at < RETRY_MS)) {
    unconfirmed.set(content, { id: crypto.getRandomValues(new Uint32Array(4)).join("-"), at: performance.now() });
  }
  const answer = await call("acts", where, { ...event, case_id, id: unconfirmed.get(content).id });
  unconfirmed.delete(content);
  return answer.event;
}
