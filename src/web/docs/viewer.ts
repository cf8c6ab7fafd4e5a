import { byId, DARK_THEME } from "../dom.ts";
import { keepControlsNamed, withoutNestedLinks } from "./accessibility.ts";
import { packBody, plainJsonLines, wholeDownloads } from "./bodies.ts";
import { withCurrentRun } from "./examples.ts";

/** Set by swagger-ui-bundle.js, which is served as its authors built it. */
declare const SwaggerUIBundle: (options: Readonly<Record<string, unknown>>) => unknown;

const DOCUMENT_URL = "/openapi.json";

/** A plugin. Swagger UI would refuse a number with a unit, such as 3000ft. The service checks, and says more. */
function withoutValidation(): object {
  const skipped = () => (): void => {};
  return { statePlugins: { spec: { wrapActions: { validateParams: skipped } } } };
}

async function fillExamples(reply: { url: string; ok: boolean; text: string }): Promise<object> {
  if (reply.ok && new URL(reply.url, location.href).pathname === DOCUMENT_URL) {
    reply.text = await withCurrentRun(reply.text);
  }
  return reply;
}

function followTheme(): void {
  document.documentElement.classList.toggle("dark-mode", DARK_THEME.matches);
}

followTheme();
DARK_THEME.addEventListener("change", followTheme);
keepControlsNamed(byId("viewer"));
SwaggerUIBundle({
  domNode: byId("viewer"),
  url: DOCUMENT_URL,
  deepLinking: true,
  tryItOutEnabled: true,
  // Its colours have too little contrast.
  syntaxHighlight: false,
  plugins: [withoutNestedLinks, withoutValidation, wholeDownloads, plainJsonLines],
  requestInterceptor: packBody,
  responseInterceptor: fillExamples,
  // The default sends the document's address to a third party's validator.
  validatorUrl: null,
});
