import { type ChildProcess, spawn } from 'node:child_process';
import {
  chownSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Account } from './binaries';

const LOG = 'server.log';

/** The folder that holds a cluster and its log, and the way to run PostgreSQL's programs on it. */
export class ClusterFolder {
  constructor(
    readonly path: string,
    private readonly account: Account | undefined,
  ) {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    if (account && statSync(path).uid !== account.uid) {
      for (const name of ['.', ...readdirSync(path, { recursive: true, encoding: 'utf8' })]) {
        this.handOver(name);
      }
    }
  }

  get log(): string {
    return join(this.path, LOG);
  }

  handOver(name: string): void {
    if (this.account) chownSync(join(this.path, name), this.account.uid, this.account.gid);
  }

  /**
   * The path by which a program from `run` finds an entry. The borrowed account may be barred from
   * a parent folder, so on Linux it comes in through a descriptor that we opened for it.
   */
  inside(name: string): string {
    return join(this.usesDescriptor ? '/proc/self/fd/3' : this.path, name);
  }

  run(program: string, args: string[]): ChildProcess {
    const log = openSync(this.log, 'w', 0o600);
    const folder = this.usesDescriptor ? [openSync(this.path, 'r')] : [];
    const child = spawn(program, args, {
      ...this.account,
      cwd: this.account ? '/' : this.path,
      // None of the app's secrets, and none of the PG* variables that would redirect the program.
      env: { NODE_ENV: 'production', LC_ALL: 'C', SystemRoot: process.env.SystemRoot },
      stdio: ['ignore', log, log, ...folder],
    });
    for (const descriptor of [log, ...folder]) closeSync(descriptor);
    return child;
  }

  /** What the last program run said as it gave up. */
  lastComplaint(): string {
    const lines = readFileSync(this.log, 'utf8').trim().split('\n');
    const complaint = lines.findLast((line) => /FATAL|PANIC|error:/.test(line)) ?? lines.at(-1);
    return complaint?.replace(/.*(FATAL|PANIC|error):\s*/, '') ?? '';
  }

  private get usesDescriptor(): boolean {
    return this.account !== undefined && process.platform === 'linux';
  }
}
