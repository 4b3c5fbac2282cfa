export async function call<Answer>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Answer> {
  const isFile = body instanceof Blob;
  const headers = body && { 'Content-Type': isFile ? 'application/octet-stream' : 'application/json' };
  const response = await fetch(`api/${path}`, {
    method,
    headers,
    signal,
    body: isFile ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error('The server does not answer. Is modalbench serve still running?');
  });
  const answer = (await response.json()) as unknown;
  if (!response.ok) throw new Error((answer as { message: string }).message);
  return answer as Answer;
}

export function fileUrl(path: string): string {
  return `api/files/${path.split('/').map(encodeURIComponent).join('/')}`;
}
