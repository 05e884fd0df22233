/** Requests to the routes of docs/http.md. A refusal throws an error in the server's words. */
import { useEffect, useMemo, useState } from "preact/hooks";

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
    throw new Error("the server does not answer; is it still running?");
  }
  if (!response.ok) throw new Error((answer as { error: string }).error);
  return answer as T;
}

export const get = <T>(path: string): Promise<T> => request("GET", path);
export const put = <T>(path: string, body: object): Promise<T> => request("PUT", path, body);
export const post = <T>(path: string, body: object = {}): Promise<T> => request("POST", path, body);

/** drivePath(0, "params", "6040:00") is "/api/drives/0/params/6040%3A00". */
export function drivePath(drive: number, ...segments: (string | number)[]): string {
  return ["/api/drives", drive, ...segments.map(encodeURIComponent)].join("/");
}

/** Never rejects. */
export function answerOf<T>(asked: Promise<T>): Promise<Answer<T>> {
  return asked.then((data) => ({ data }), (error) => ({ error: messageOf(error) }));
}

/** A request that changes nothing, made again when an input does. An older answer never shows. */
export function useAnswer<T>(ask: () => Promise<T>, inputs: unknown[]): Answer<T> {
  const question = useMemo(() => ask, inputs);
  const [latest, setLatest] = useState<{ question: typeof ask; answer: Answer<T> }>();
  useEffect(() => {
    let isWanted = true;
    void answerOf(question()).then((answer) => isWanted && setLatest({ question, answer }));
    return () => (isWanted = false);
  }, [question]);
  return latest?.question === question ? latest.answer : {};
}

export const useGet = <T>(path: string): Answer<T> => useAnswer(() => get<T>(path), [path]);
