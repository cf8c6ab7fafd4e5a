// What Swagger UI needs before a screen reader or a keyboard can use all of it.

/** A plugin. Swagger UI puts a link inside each route's button; the button alone sets the address just as well. */
export function withoutNestedLinks(): object {
  return { components: { DeepLink: ({ text }: { text: unknown }): unknown => text } };
}

function nameControls(root: Element): void {
  for (const control of root.querySelectorAll(":is(select, textarea):not([aria-label])")) {
    const parameter = control.closest<HTMLElement>("[data-param-name]")?.dataset.paramName;
    if (parameter) control.setAttribute("aria-label", parameter);
    else if (control.matches("textarea")) control.setAttribute("aria-label", "Request body");
  }
  // These scroll, which a keyboard can do only with the focus.
  for (const block of root.querySelectorAll("pre:not([tabindex], .version)")) block.setAttribute("tabindex", "0");
}

export function keepControlsNamed(root: Element): void {
  new MutationObserver(() => nameControls(root)).observe(root, { childList: true, subtree: true });
}
