import { join, relative, sep } from 'node:path';
import type { ParameterDeclaration } from 'typescript/ast';
import {
  API,
  type Checker,
  SignatureKind,
  SymbolFlags,
  type Symbol as TypeScriptSymbol,
} from 'typescript/sync';
import { ROOT } from '../bootstrap/checkout.js';

const NOT_OURS = /^\.|node_modules\/|\/generated\//;

/**
 * By source file, what a program can use of it: `<Type>`, `value`, `Class.member`, and `call(n)` for
 * each number of arguments that it takes.
 */
export function exportsByFile(): Record<string, string[]> {
  const [api, config] = [new API({ cwd: ROOT }), join(ROOT, 'tsconfig.json')];
  try {
    const project = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config);
    if (!project) throw new Error('TypeScript could not open tsconfig.json.');
    const { program, checker } = project;
    return Object.fromEntries(
      program.getSourceFileNames().flatMap((file) => {
        const path = relative(ROOT, file).replaceAll(sep, '/');
        const module = !NOT_OURS.test(path) && checker.getSymbolOfSourceFile(file);
        if (!module) return [];
        return [[path, checker.getExportsOfModule(module).flatMap((one) => usesOf(checker, one))]];
      }),
    );
  } finally {
    api.close();
  }
}

function usesOf(checker: Checker, exported: TypeScriptSymbol): string[] {
  const { name, flags } = exported;
  const symbol = flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isClass = symbol.flags & SymbolFlags.Class;
  const members = isClass
    ? checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
    : [];
  return [
    ...(symbol.flags & SymbolFlags.Type ? [`<${name}>`] : []),
    ...(symbol.flags & SymbolFlags.Value ? callsOf(checker, name, symbol) : []),
    ...members
      .filter((member) => !member.name.startsWith('#'))
      .flatMap((member) => callsOf(checker, `${name}.${member.name}`, member)),
  ];
}

function callsOf(checker: Checker, name: string, symbol: TypeScriptSymbol): string[] {
  const type = checker.getTypeOfSymbol(symbol);
  const counts = [SignatureKind.Call, SignatureKind.Construct]
    .flatMap((kind) => checker.getSignaturesOfType(type, kind))
    .flatMap((signature) => {
      const parameters = signature.getParameters();
      const optional = parameters.flatMap(({ valueDeclaration }, index) => {
        const node = valueDeclaration?.resolve() as ParameterDeclaration | undefined;
        return node && (node.dotDotDotToken || checker.isOptionalParameter(node)) ? index : [];
      });
      return [...optional, parameters.length];
    });
  return counts.length > 0 ? counts.map((count) => `${name}(${count})`) : [name];
}
