// The part of R2's binding that publishing uses. It is stated here because Node's scripts have no Workers types.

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
  get(key: string): Promise<(BucketObject & { text(): Promise<string> }) | null>;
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
    const page = await bucket.list({ prefix, cursor });
    objects.push(...page.objects);
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor !== undefined);
  return objects;
}
