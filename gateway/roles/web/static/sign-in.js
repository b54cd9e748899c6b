// Signing in through the site's provider, or with a token.
import { request, setToken } from "./api.js";
import { fill, h } from "./dom.js";
import { t } from "./words.js";

// What is kept is the sign-in that the token opens, which expires: never a person's own token.
export async function openSession(secret) {
  setToken((await request("POST", "v1/session", { bearer: secret.trim() })).token);
}

export async function signOut() {
  await request("DELETE", "v1/session").catch((error) => {
    if (error.status !== 401) throw error;
  });
  setToken("");
  location.assign(location.pathname);
}

export function signInPage(error) {
  const field = h("input", { id: "token", type: "password", required: "", autocomplete: "off" });
  const [providers, problem] = [h("div.providers"), h("p.failure", { role: "alert" }, error && t(`sign_in_error.${error}`))];
  async function onsubmit(event) {
    event.preventDefault();
    try {
      await openSession(field.value);
      location.reload();
    } catch ({ status }) {
      fill(problem, t(status === 401 ? "sign_in_error.token" : "trouble.link_down"));
    }
  }
  request("GET", "auth/providers").then(
    (found) => fill(providers, found.providers.map(({ label, url }) =>
      h("a.button.primary.big", { href: url }, t("sign_in_with", label)))),
    () => fill(problem, t("trouble.link_down")),
  );
  return {
    name: "sign_in",
    node: h("form.sign-in", { onsubmit },
      h("h1", t("title")),
      problem,
      providers,
      h("label", { for: "token" }, t("token")),
      field,
      h("button", t("sign_in")),
      h("p.quiet", t("token_help")),
    ),
    focus: field,
  };
}
