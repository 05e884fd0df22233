import { useEffect, useState } from "preact/hooks";

import { type Answer, messageOf, post } from "../../api";

/** A POST that changes nothing, made again when an input does. */
export function useQuestion<T>(path: string, body: object, inputs: unknown[]): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({});
  useEffect(() => {
    let wanted = true;
    setAnswer({});
    post<T>(path, body).then(
      (data) => wanted && setAnswer({ data }),
      (error) => wanted && setAnswer({ error: messageOf(error) }),
    );
    return () => (wanted = false);
  }, [path, ...inputs]);
  return answer;
}
