import { byId, DARK_THEME } from "../dom.ts";
import { keepControlsNamed, withoutNestedLinks } from "./accessibility.ts";

/** Set by swagger-ui-bundle.js, which is served as its authors built it. */
declare const SwaggerUIBundle: (options: Readonly<Record<string, unknown>>) => unknown;

function followTheme(): void {
  document.documentElement.classList.toggle("dark-mode", DARK_THEME.matches);
}

followTheme();
DARK_THEME.addEventListener("change", followTheme);
keepControlsNamed(byId("viewer"));
SwaggerUIBundle({
  domNode: byId("viewer"),
  url: "/openapi.json",
  deepLinking: true,
  tryItOutEnabled: true,
  // Its colours have too little contrast.
  syntaxHighlight: false,
  plugins: [withoutNestedLinks],
  // The default sends the document's address to a third party's validator.
  validatorUrl: null,
});
