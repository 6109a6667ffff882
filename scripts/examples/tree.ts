import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isExample } from '../bootstrap/ownership.js';
import { SECRETS_FILE } from '../launch/data-folder';

/** Paths are from the project's root, with `/` on every system. */
export type Tree = {
  /** The folders and files to delete. */
  doomed: string[];
  /** The text of each source file and schema file, by path. */
  kept: Map<string, string>;
  removed: Map<string, string>;
};

const UNREAD = /(^|\/)(\.[^/]*|node_modules|generated)$|^(test-results|prisma\/composed)$/;

export function surveyTree(): Tree {
  const tree: Tree = { doomed: [], kept: new Map(), removed: new Map() };
  const visit = (folder: string): void => {
    for (const entry of readdirSync(folder || '.', { withFileTypes: true })) {
      const path = folder + entry.name;
      const isDataFolder = entry.isDirectory() && existsSync(`${path}/${SECRETS_FILE}`);
      if (UNREAD.test(path) || isDataFolder) continue;
      const goes = isExample(path);
      if (goes && !isDoomed(tree, path)) tree.doomed.push(path);
      if (entry.isDirectory()) visit(`${path}/`);
      if (entry.isFile() && /\.([cm]?[jt]sx?|prisma)$/.test(path))
        tree[goes ? 'removed' : 'kept'].set(path, readFileSync(path, 'utf8'));
    }
  };
  visit('');
  return tree;
}

export function isDoomed({ doomed }: Tree, path: string): boolean {
  return doomed.some((one) => path === one || path.startsWith(`${one}/`));
}
