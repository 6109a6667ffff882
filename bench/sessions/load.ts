import autocannon from 'autocannon';

/** A route, and how to ask it about session number `session`. */
export type Target = {
  name: string;
  url: string;
  sessions: number;
  cookie(session: number): string;
  /** What the right answer holds. */
  expected(session: number): string;
};

export const CONNECTIONS = 16;

/** Requests a second. Each is for a session drawn from all that are stored, and its answer is read. */
export async function load(target: Target, seconds: number): Promise<number> {
  const asked = new WeakMap<object, number>();
  let [right, wrong] = [0, 0];
  const start = performance.now();
  const { errors } = await autocannon({
    url: target.url,
    connections: CONNECTIONS,
    duration: seconds,
    // It stops only as it takes a sample.
    sampleInt: 100,
    requests: [
      {
        setupRequest(request, context) {
          const session = Math.floor(Math.random() * target.sessions);
          asked.set(context, session);
          return { ...request, headers: { cookie: target.cookie(session) } };
        },
        onResponse(status, body, context) {
          const isRight =
            status === 200 && body.includes(target.expected(asked.get(context) ?? -1));
          if (isRight) right++;
          else wrong++;
        },
      },
    ],
  });
  if (errors + wrong > 0) {
    throw new Error(`${target.name}: ${wrong} wrong answers and ${errors} failed requests.`);
  }
  return right / ((performance.now() - start) / 1000);
}

export async function isSignedIn(target: Target, session: number): Promise<boolean> {
  const response = await fetch(target.url, { headers: { cookie: target.cookie(session) } });
  return (await response.text()).includes(target.expected(session));
}
