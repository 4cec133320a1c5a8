/** A file that we hand out: the command writes it, and the API sends it. Its content is read once. */
export interface Document {
  name: string;
  mediaType:
    'application/edi-x12' | 'application/json' | 'application/octet-stream' | 'text/csv' | 'text/html' | 'text/plain';
  content: AsyncIterable<string | Buffer> | (string | Buffer)[];
}
