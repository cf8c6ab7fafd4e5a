// The part of R2's binding that publishing uses. It is stated here because Node's scripts have no Workers types.
import type { ByteRange } from "../file/header.ts";
import { isRunId, RUNS_PREFIX, runKey } from "./layout.ts";
import { retried } from "./retry.ts";

export interface BucketObject {
  readonly key: string;
  readonly size: number;
  readonly etag: string;
  readonly uploaded: Date;
}

export interface UploadedPart {
  readonly partNumber: number;
  readonly etag: string;
}

/** Its object appears whole on `complete`, and is in no listing before that. */
export interface MultipartUpload {
  readonly uploadId: string;
  uploadPart(partNumber: number, bytes: Uint8Array): Promise<UploadedPart>;
  complete(parts: UploadedPart[]): Promise<BucketObject>;
  abort(): Promise<void>;
}

export type Condition = { etagMatches: string } | { etagDoesNotMatch: "*" };

export interface Bucket {
  head(key: string): Promise<BucketObject | null>;
  get(
    key: string,
    options?: { range: ByteRange },
  ): Promise<(BucketObject & { text(): Promise<string>; arrayBuffer(): Promise<ArrayBuffer> }) | null>;
  /** Gives null, and writes nothing, if the condition fails. */
  put(key: string, text: string, options?: { onlyIf: Condition }): Promise<BucketObject | null>;
  delete(key: string): Promise<void>;
  list(options: {
    prefix: string;
    cursor?: string;
  }): Promise<{ objects: BucketObject[] } & ({ truncated: true; cursor: string } | { truncated: false })>;
  createMultipartUpload(key: string): Promise<MultipartUpload>;
  resumeMultipartUpload(key: string, uploadId: string): MultipartUpload;
}

export async function listAll(bucket: Bucket, prefix: string): Promise<BucketObject[]> {
  const objects: BucketObject[] = [];
  let cursor: string | undefined;
  do {
    const page = await retried(() => bucket.list({ prefix, cursor }));
    objects.push(...page.objects);
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor !== undefined);
  return objects;
}

/** Only objects named as ours: the bucket may hold other things. */
export async function listRunFiles(bucket: Bucket): Promise<(Omit<BucketObject, "key"> & { id: string })[]> {
  return (await listAll(bucket, RUNS_PREFIX)).flatMap(({ key, size, etag, uploaded }) => {
    const id = key.slice(RUNS_PREFIX.length).split(".")[0];
    return isRunId(id) && key === runKey(id) ? [{ id, size, etag, uploaded }] : [];
  });
}

export function readText(bucket: Bucket, key: string): Promise<{ text: string; etag: string } | undefined> {
  return retried(async () => {
    const object = await bucket.get(key);
    return object ? { text: await object.text(), etag: object.etag } : undefined;
  });
}
