// Calls the admin routes. The key lives only in this variable, so a reload forgets it.
const PATIENCE_MS = 60_000;
let authorization = null;

export function useKey(key, secret) {
  authorization = 'Basic ' + btoa(String.fromCharCode(...new TextEncoder().encode(`${key}:${secret}`)));
}

export async function call(method, route, body) {
  const response = await fetch('/_/' + route, {
    method,
    headers: authorization ? {authorization} : {},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new Error('this node does not answer');
  });
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.message);
  }
  return answer;
}

export const get = route => call('GET', route);

export const bucketRoute = name => 'buckets/' + encodeURIComponent(name);
