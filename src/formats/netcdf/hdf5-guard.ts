// The HDF5 library trusts its files, and loops for ever on some that are damaged. This keeps that from its callers.
import { createContext, Script } from 'node:vm';
import { badInput, limitExceeded, WaylineError } from '../../base/errors.ts';

type Library = typeof import('h5wasm');

const HEAP_SIGNATURE = 'GCOL\x01\0\0\0';
const HEAP_HEADER_BYTES = 16;
const [CALL_SECONDS, CALL_SECONDS_PER_MB] = [60, 2];
const [CALL, CONTEXT] = [new Script('work()'), createContext()];

let library: Promise<Library> | undefined;
let abandoned = 0;

export const damaged = (what: string): Error => badInput(`${what} cannot be read: the file is damaged or cut short.`);

/** Whether every global heap can be walked to its end. They have no checksum, so they are the usual cause of a loop. */
export function hasSoundHeaps(bytes: Uint8Array): boolean {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const sizeAt = (header: number): number => Number(file.readBigUInt64LE(header + 8));
  const last = file.length - HEAP_HEADER_BYTES;
  for (
    let heap = file.indexOf(HEAP_SIGNATURE);
    heap >= 0 && heap <= last;
    heap = file.indexOf(HEAP_SIGNATURE, heap + 1)
  ) {
    const end = Math.min(last, heap + sizeAt(heap) - HEAP_HEADER_BYTES);
    for (let at = heap + HEAP_HEADER_BYTES; at <= end; ) {
      // Object 0 is the free space, whose size includes its header.
      const step = file.readUInt16LE(at) === 0 ? sizeAt(at) : HEAP_HEADER_BYTES + 8 * Math.ceil(sizeAt(at) / 8);
      if (step === 0 || step > file.length) return false;
      at += step;
    }
  }
  return true;
}

/** This build keeps its files in memory, so a link in a user's file can reach nothing on disk. */
export function loadHdf5(): Promise<Library> {
  library ??= abandoned === 0 ? import('h5wasm') : import(`${import.meta.resolve('h5wasm')}?${abandoned}`);
  return library;
}

/** Makes the calls for one file, and ends any that takes far longer than a sound file of that size could need. */
export class Guard {
  /** True once a call was ended midway, after which that copy of the library must be left alone. */
  isBroken = false;
  private readonly seconds: number;

  constructor(fileBytes: number, leastSeconds = CALL_SECONDS) {
    this.seconds = leastSeconds + Math.round((CALL_SECONDS_PER_MB * fileBytes) / 2 ** 20);
  }

  run<T>(what: string, work: () => T): T {
    if (this.isBroken) throw damaged(what);
    try {
      return CALL.runInContext(Object.assign(CONTEXT, { work }), { timeout: 1000 * this.seconds });
    } catch (error) {
      if (error instanceof WaylineError) throw error;
      if ((error as NodeJS.ErrnoException | null)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw damaged(what);
      this.isBroken = true;
      library = undefined;
      abandoned++;
      throw limitExceeded(`${what} was not read within ${this.seconds} s. The file is probably damaged.`);
    } finally {
      CONTEXT.work = null;
    }
  }
}
