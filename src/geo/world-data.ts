// The built-in world: its sources in installed packages, and the indexes that the build makes of them.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Deserializer, Serializer } from 'node:v8';

/** A JSON file of an installed package. Unlike `require`, this does not keep it in memory. */
export function readPackageJson<T>(specifier: string): T {
  return JSON.parse(readFileSync(createRequire(import.meta.url).resolve(specifier), 'utf8')) as T;
}

/** Plain data that takes seconds to make and is always the same, so a build can leave it beside the compiled code. */
export class Prebuilt<T> {
  private readonly file: URL;

  constructor(name: string, folder = new URL('../world/', import.meta.url)) {
    this.file = new URL(`${name}.bin`, folder);
  }

  /** Null when running from the source, or if this version of Node cannot read the file. The caller then makes it. */
  read(): T | null {
    try {
      const reader = new Deserializer(readFileSync(this.file));
      reader.readHeader();
      return reader.readValue();
    } catch {
      return null;
    }
  }

  write(value: T): void {
    // Unlike `v8.serialize`, this gives each array its own buffer again, so that one can pass between threads alone.
    const writer = new Serializer();
    writer.writeHeader();
    writer.writeValue(value);
    const draft = new URL(`${this.file.href}.part`);
    mkdirSync(new URL('.', draft), { recursive: true });
    writeFileSync(draft, writer.releaseBuffer());
    renameSync(draft, this.file);
  }
}
