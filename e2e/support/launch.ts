import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { freePort } from '@/scripts/launch/ports';
import { NO_SETTINGS } from '@/test/settings';

/** Only there to end a hang, and to show at which step it was. */
const STALLED_MS = 480_000;

/** Runs what `npm start` runs, until it serves or gives up. */
export async function launch(settings, nodeFlags = [], command = 'start', cwd = ROOT) {
  const PORT = settings.PORT ?? String(await freePort());
  const child = spawn(process.execPath, [...nodeFlags, 'scripts/run.js', command], {
    cwd,
    env: { ...process.env, ...NO_SETTINGS, FORCE_COLOR: undefined, ...settings, PORT },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'close');
  const app = {
    port: PORT,
    url: `http://localhost:${PORT}`,
    output: '',
    errors: '',
    exitCode: () => child.exitCode,
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      await exited;
    },
  };
  child.stderr.on('data', (text) => {
    app.errors += text;
  });
  const serving = new Promise((resolve) =>
    child.stdout.on('data', (text) => {
      app.output += text;
      if (app.output.includes('Gatehouse is running')) resolve();
    }),
  );
  const stalled = sleep(STALLED_MS, 'stalled', { ref: false });
  if ((await Promise.race([serving, exited, stalled])) !== 'stalled') return app;
  child.kill('SIGKILL');
  throw new Error(`The start stalled.\n${app.output}${app.errors}`);
}
