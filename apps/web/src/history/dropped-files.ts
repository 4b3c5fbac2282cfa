import { useState, type HTMLAttributes } from 'react';
import { messageOf } from '#lib/core';
import type { StoredSweep } from '#server';
import { call } from '../api.js';

interface Named {
  readonly label: string;
  readonly sweep: StoredSweep;
}

export interface Dropped {
  readonly files: readonly Named[];
  readonly error?: string;
  readonly add: (files: FileList | null) => void;
  readonly clear: () => void;
  /** For the element that takes the drop. */
  readonly target: HTMLAttributes<HTMLElement>;
}

export function useDroppedFiles(): Dropped {
  const [files, setFiles] = useState<readonly Named[]>([]);
  const [error, setError] = useState<string>();
  const [isOver, setOver] = useState(false);
  const read = async (given: readonly File[]): Promise<void> => {
    const errors: string[] = [];
    for (const each of given) {
      try {
        const { file } = await call<{ file: string }>('PUT', `uploads/${encodeURIComponent(each.name)}`, each);
        const sweep = await call<StoredSweep>('GET', `sweeps?file=${encodeURIComponent(file)}`);
        setFiles((before) => [...before.filter((other) => other.sweep.file !== file), { label: each.name, sweep }]);
      } catch (cause) {
        errors.push(`${each.name} was not read. ${messageOf(cause)}`);
      }
    }
    setError(errors.join('\n'));
  };
  const add = (given: FileList | null): void => void read(Array.from(given ?? []));
  const target: Dropped['target'] = {
    className: isOver ? 'dropping' : '',
    onDragOver: (event) => {
      event.preventDefault();
      setOver(true);
    },
    onDragLeave: () => setOver(false),
    onDrop: (event) => {
      event.preventDefault();
      setOver(false);
      add(event.dataTransfer.files);
    },
  };
  return { files, error, add, clear: () => setFiles([]), target };
}
