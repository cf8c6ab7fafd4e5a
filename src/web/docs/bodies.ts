// Swagger UI treats every body as text or JSON. These keep MessagePack and JSON Lines whole, in both directions.
import { BATCH_FORMATS, type BatchFormat, formatOfMediaType } from "../../formats/format.ts";
import { toMessagePack } from "../../formats/messagepack.ts";

interface BodyProps {
  readonly content: Blob | string;
  readonly contentType?: string;
  readonly url: string;
}

interface System {
  readonly React: { createElement(component: unknown, props: BodyProps): unknown };
}

type Sampler = (schema: unknown, mediaType: string | undefined, ...rest: unknown[]) => unknown;

interface ViewerRequest {
  readonly headers: Readonly<Record<string, string | undefined>>;
  body?: unknown;
}

/** The formats that Swagger UI would change on the way to a download. */
const NEEDS_FILE: Readonly<Record<BatchFormat, boolean>> = { json: false, csv: false, msgpack: true, jsonl: true };

/** A grid or a tile keeps its own name. Any other reply is named after its route, as in `table.msgpack`. */
function fileName(url: string, format: BatchFormat): string {
  const last = new URL(url, location.href).pathname.split("/").pop() ?? "";
  return last.includes(".") ? last : `${last}.${format}`;
}

/** A plugin. Swagger UI saves the bytes as they came only if the reply says that it is an attachment. */
export function wholeDownloads(): object {
  const responseBody =
    (Original: unknown, { React }: System) =>
    (props: BodyProps): unknown => {
      const format = formatOfMediaType(props.contentType ?? "", BATCH_FORMATS);
      if (!format || !NEEDS_FILE[format]) return React.createElement(Original, props);
      const headers = { "content-disposition": `attachment; filename="${fileName(props.url, format)}"` };
      const attachment = { ...props, headers };
      return React.createElement(Original, attachment);
    };
  return { wrapComponents: { responseBody } };
}

/** A plugin. Swagger UI takes JSON Lines for JSON, and would put its example in quotes. */
export function plainJsonLines(): object {
  function afterLoad(this: { fn: { getSampleSchema: Sampler } }): void {
    const { getSampleSchema } = this.fn;
    this.fn.getSampleSchema = (schema, type, ...rest) =>
      getSampleSchema(schema, formatOfMediaType(type ?? "", BATCH_FORMATS) === "jsonl" ? "text/plain" : type, ...rest);
  }
  return { afterLoad };
}

/** MessagePack cannot be typed, so its rows are edited as JSON and packed here. What is not JSON goes as it is. */
export function packBody(request: ViewerRequest): ViewerRequest {
  const format = formatOfMediaType(request.headers["Content-Type"] ?? "", BATCH_FORMATS);
  if (format !== "msgpack" || typeof request.body !== "string") return request;
  try {
    request.body = new File([toMessagePack(JSON.parse(request.body))], "rows.msgpack");
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return request;
}
