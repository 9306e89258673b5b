import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { didYouMean } from '../../base/config/suggest.ts';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { CompatHost, Requirer } from './adapter.ts';
import { ADAPTERS } from './adapters.ts';
import { findOwnSyncDriver, NO_SYNC_DRIVER } from './database.ts';

const STAND_IN_ROOT = packagePath('misc/enigma-root');

function notFound(message: string): Error {
  return Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
}

/** Answers a mod's `require('../../core/FILE.js')`, though no such file is on the disk. */
export class Compat {
  readonly #services: CompatHost;
  readonly #given = new WeakMap<Requirer, Map<string, unknown>>();

  constructor(services: CompatHost) {
    this.#services = services;
    process.env.ENIGMA_ROOT ??= STAND_IN_ROOT;
  }

  /** Undefined when the request is for something else. */
  provide(request: string, fromFile: string, mod: Requirer): unknown {
    if (request === 'better-sqlite3' && !findOwnSyncDriver(fromFile)) throw notFound(NO_SYNC_DRIVER);
    if (!request.startsWith('.') && !isAbsolute(request)) return undefined;
    const path = resolve(dirname(fromFile), request);
    const { paths } = this.#services.setup.config;
    const roots = [dirname(paths.mods), paths.board, process.env.ENIGMA_ROOT ?? STAND_IN_ROOT];
    if (basename(path) === 'package.json' && roots.includes(dirname(path)) && !existsSync(path)) {
      return createRequire(import.meta.url)(join(STAND_IN_ROOT, 'package.json'));
    }
    const core = roots.map((root) => join(root, 'core', '/')).find((folder) => path.startsWith(folder));
    return core === undefined
      ? undefined
      : this.#adapt(path.slice(core.length).replace(/\.js$/, ''), fromFile, mod);
  }

  #adapt(name: string, fromFile: string, mod: Requirer): unknown {
    const adapter = ADAPTERS.get(name);
    if (!adapter) {
      const near = didYouMean(name, ADAPTERS.keys());
      const hint = near ? ` Did you mean core/${near}.js?` : '';
      throw notFound(
        `Lightbar does not offer ENiGMA½'s core/${name}.js.${hint} docs/modding/enigma-mods.md lists what it does offer.`,
      );
    }
    const given = this.#given.get(mod) ?? new Map<string, unknown>();
    if (!given.has(name)) given.set(name, adapter({ services: this.#services, mod, fromFile }));
    this.#given.set(mod, given);
    return given.get(name);
  }
}
