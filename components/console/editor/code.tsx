'use client';

import { Download, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { useRef, useState } from 'react';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { CONTROL } from '@/components/ui/field';
import { ValidationError } from '@/lib/authz/errors';
import type { Definition, Kind } from '@/lib/console/drafts';
import type { Format } from '@/lib/console/files';
import { readDefinition, writeDefinition } from '@/lib/console/files';
import { capitalized } from '@/lib/text';

type Props = {
  kind: Kind;
  format: Format;
  value: Definition;
  /** Without it, the text is only to be read. Null while the text is no definition. */
  onChange?(value: Definition | null): void;
};

/** The definition as text, which can be edited, taken from a file and saved as one. */
export default function Code({ kind, format, value, onChange }: Props): ReactNode {
  const [text, setText] = useState(() => writeDefinition(kind, value, format));
  const [fault, setFault] = useState<string>();
  const [importFault, setImportFault] = useState<string>();
  const chooser = useRef<HTMLInputElement>(null);

  function edit(next: string): void {
    const read = attempt(kind, next);
    setText(next);
    setImportFault(undefined);
    setFault(typeof read === 'string' ? read : undefined);
    onChange?.(typeof read === 'string' ? null : read);
  }

  async function importFrom(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    if (!file) return;
    const read = attempt(kind, new Uint8Array(await file.slice(0, 2 ** 21).arrayBuffer()));
    input.value = '';
    if (typeof read === 'string') setImportFault(`${file.name} was not imported. ${read}`);
    else edit(writeDefinition(kind, read, format));
  }

  function download(): void {
    const href = URL.createObjectURL(new Blob([text], { type: `application/${format}` }));
    Object.assign(document.createElement('a'), { href, download: `${value.id}.${format}` }).click();
    URL.revokeObjectURL(href);
  }

  return (
    <div className="grid grid-cols-1 gap-3">
      <div className="flex flex-wrap gap-2">
        {onChange && (
          <Button onClick={() => chooser.current?.click()}>
            <Upload />
            Import
          </Button>
        )}
        <Button onClick={download}>
          <Download />
          Export
        </Button>
        {fault && (
          <Button onClick={() => edit(writeDefinition(kind, value, format))}>
            Back to the last that worked
          </Button>
        )}
        <input
          ref={chooser}
          hidden
          type="file"
          accept=".yaml,.yml,.json"
          onChange={({ target }) => void importFrom(target)}
        />
      </div>
      <Alert message={importFault ?? fault} />
      <textarea
        aria-label={format.toUpperCase()}
        aria-invalid={fault ? true : undefined}
        className={`${CONTROL} font-mono`}
        rows={24}
        wrap="off"
        spellCheck={false}
        autoCapitalize="none"
        readOnly={!onChange}
        value={text}
        onChange={({ target }) => edit(target.value)}
      />
    </div>
  );
}

/** The definition, or what is wrong with the text. */
function attempt(kind: Kind, content: string | Uint8Array): Definition | string {
  try {
    return readDefinition(kind, content);
  } catch (error) {
    if (error instanceof ValidationError)
      return capitalized(error.message.split('\n').slice(0, 3).join(' '));
    throw error;
  }
}
