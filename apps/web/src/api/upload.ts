import { addressOf, noteAnswer } from './client';
import { Problem } from './problem';
import type { Params, PathWith, Reply } from './types';

/** Sends a file as the body. Unlike fetch, XMLHttpRequest tells how much has gone. */
export function upload<P extends PathWith<'post'>>(
  path: P,
  params: Params<P, 'post'>,
  file: File,
  onProgress?: (bytes: number) => void,
): Promise<Reply<P, 'post'>> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', addressOf<P, 'post'>(path, params));
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded }) => onProgress?.(loaded);
    request.onerror = () => reject(Problem.unreachable());
    request.onload = () => {
      noteAnswer(request.status);
      if (request.status < 300) resolve(request.response as Reply<P, 'post'>);
      else reject(Problem.from(request.status, request.response));
    };
    // Closing the tab would cut the file short.
    const sending = new AbortController();
    addEventListener('beforeunload', (event) => event.preventDefault(), sending);
    request.onloadend = () => sending.abort();
    request.send(file);
  });
}
