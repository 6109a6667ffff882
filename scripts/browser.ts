import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { ROOT } from './bootstrap/checkout.js';
import { npm, run, tool } from './bootstrap/children.js';
import { Failure } from './bootstrap/lifetime.js';
import { step } from './bootstrap/progress.js';

/** The variables under which Playwright finds and can run the browser. */
type Browser = { CHROMIUM_PATH: string; LD_LIBRARY_PATH?: string; FONTCONFIG_PATH?: string };

/** The headless shell is first, since it opens no window for each test. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

/** The last release that takes Node 20. */
const PACKAGED = '@sparticuz/chromium@147.0.0';

export const playwright = tool('Playwright', '@playwright/test/cli.js');

/** The setting, else the first that runs of those on PATH and Playwright's own. */
export function findBrowser(): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH || [...onPath, chromium.executablePath()].find(runs);
}

export async function provideBrowser(): Promise<Browser> {
  const present = findBrowser();
  if (present && existsSync(present)) return { CHROMIUM_PATH: present };
  if (present) throw new Failure(`CHROMIUM_PATH names ${present}, which is not there. Correct it.`);

  const sources = [
    ['Playwright', fromPlaywright],
    ['the system packages', fromSystem],
    ['npm', fromNpm],
  ] as const;
  for (const [name, install] of sources) {
    try {
      return await step(`Installing Chromium from ${name}`, install);
    } catch {
      console.log(`  Chromium is not to be had from ${name}`);
    }
  }
  throw new Failure('No browser could be installed. Install Chromium, or set CHROMIUM_PATH.');
}

async function fromPlaywright(): Promise<Browser> {
  await playwright(['install', '--no-shell', 'chromium']);
  return justInstalled();
}

async function fromSystem(): Promise<Browser> {
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', 'apt-get', ['update'], { env });
  await run('apt-get', 'apt-get', ['install', '--yes', 'chromium'], { env });
  return justInstalled();
}

/** A Linux build that needs no root, since it brings the libraries that a bare system lacks. */
async function fromNpm(): Promise<Browser> {
  const prefix = join(ROOT, '.cache', 'chromium');
  await npm(['install', '--prefix', prefix, '--no-save', '--ignore-scripts', PACKAGED]);

  const folder = join(prefix, 'node_modules', '@sparticuz', 'chromium');
  const load = <Module>(file: string): Promise<Module> =>
    import(pathToFileURL(join(folder, 'build', 'esm', file)).href);
  const packaged = await load<{ default: { executablePath(): Promise<string> } }>('index.js');
  // The package unpacks its libraries only on AWS Lambda.
  const { inflate } = await load<{ inflate(archive: string): Promise<string> }>('lambdafs.js');
  return {
    CHROMIUM_PATH: await packaged.default.executablePath(),
    LD_LIBRARY_PATH: join(await inflate(join(folder, 'bin', 'al2023.tar.br')), 'lib'),
    FONTCONFIG_PATH: join(tmpdir(), 'fonts'),
  };
}

function justInstalled(): Browser {
  const path = findBrowser();
  if (!path) throw new Error('The installed browser does not run.');
  return { CHROMIUM_PATH: path };
}

/** Ubuntu's `chromium-browser` may only say to install a snap, and a download may lack libraries. */
function runs(path: string): boolean {
  if (!existsSync(path)) return false;
  return process.platform === 'win32' || spawnSync(path, ['--version']).status === 0;
}
