// Talks to the station. A failure is thrown as an Error whose message says what to do.

const patienceMs = 20_000;
const uploadPatienceMs = 180_000;

export const get = (route, query) => request(address(route, query), {}, patienceMs);

export function post(route, query, body = {}) {
  const upload = body instanceof FormData;
  const options = upload ? { body } : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  return request(address(route, query), { method: "POST", ...options }, upload ? uploadPatienceMs : patienceMs);
}

export const address = (route, query = {}) => `/api/${route}?${new URLSearchParams(query)}`;

export function files(parts) {
  const body = new FormData();
  for (const [name, part] of Object.entries(parts)) if (part) body.append(name, part);
  return body;
}

async function request(url, options, patience) {
  let response, answer;
  try {
    response = await fetch(url, { ...options, signal: AbortSignal.timeout(patience) });
    answer = await response.json();
  } catch {
    throw new Error("The station does not answer. Check that it is on and that this device is on its network.");
  }
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}
