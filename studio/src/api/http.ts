/** Requests to the routes of docs/http.md. A refusal throws an ApiError in the server's words. */
import { useEffect, useState } from "preact/hooks";

export class ApiError extends Error {
  /** The status is 0 if the server could not be reached. */
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Both members are absent until the first answer has come. */
export interface Answer<T> {
  data?: T;
  error?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `keepalive` in the options lets a request outlive the page, as a last "stop" must. */
export async function request<T>(
  method: string,
  path: string,
  body?: object,
  options?: RequestInit,
): Promise<T> {
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(path, { method, body: JSON.stringify(body), ...options });
    answer = await response.json();
  } catch {
    throw new ApiError("the server does not answer; is it still running?", 0);
  }
  if (!response.ok) throw new ApiError((answer as { error: string }).error, response.status);
  return answer as T;
}

export const get = <T>(path: string): Promise<T> => request("GET", path);
export const put = <T>(path: string, body: object): Promise<T> => request("PUT", path, body);
export const post = <T>(path: string, body: object = {}): Promise<T> => request("POST", path, body);

/** drivePath(0, "params", "6040:00") is "/api/drives/0/params/6040%3A00". */
export function drivePath(drive: number, ...segments: (string | number)[]): string {
  return ["/api/drives", drive, ...segments.map(encodeURIComponent)].join("/");
}

/** One GET, made again when the path changes or `reload` is called. A null path asks nothing. */
export function useGet<T>(path: string | null): Answer<T> & { reload: () => void } {
  const [answer, setAnswer] = useState<Answer<T> & { path?: string }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    if (path !== null) {
      get<T>(path).then(
        (data) => wanted && setAnswer({ path, data }),
        (error) => wanted && setAnswer({ path, error: messageOf(error) }),
      );
    }
    return () => (wanted = false);
  }, [path, round]);
  return { ...(answer.path === path ? answer : {}), reload: () => setRound((last) => last + 1) };
}
