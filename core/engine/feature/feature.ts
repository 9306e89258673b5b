// The contract between a feature and the host. docs/internals/architecture.md walks through it.

import type { z } from 'zod';
import type { Diagnostic, Loaded } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import type { Rules } from '../../base/config/salvage.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import type { Schema } from '../../base/storage/migrations.ts';
import type { Verbatim } from '../../base/text/styled.ts';
import type { Plan } from '../../scheduler/plan.ts';
import type { AlertChannel } from '../../scheduler/run/alerts.ts';
import type { EventContext } from '../../scheduler/run/methods.ts';
import type { AddCommands } from '../commands/board-link.ts';
import type { Answer, Asked, Request } from '../commands/request.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { DefaultNames } from '../config/default-menus.ts';
import type { Part } from '../import/move.ts';
import type { MenuControls } from '../menus/module-source.ts';
import type { SystemMethodInfo } from '../menus/system-methods.ts';
import type { WebExchange } from '../servers/web/routes.ts';
import type { Caller } from '../session/caller.ts';
import type { BuiltInModule, MenuUse } from './built-in-module.ts';
import type { FeatureContext, StatusRow } from './context.ts';
import type { Contributions } from './contributions.ts';
import type { SampleCall } from './samples.ts';

/** A screen is being drawn, so it has to answer at once. Whatever callers can write is verbatim. */
export interface FeatureCode<State> {
  readonly about: string;
  read(caller: Caller, state: State): string | Verbatim;
}

export interface FeatureSystemMethod extends SystemMethodInfo {
  run(caller: Caller, menu: MenuControls): Promise<void>;
}

/** What a scheduled `@method` runs. */
export type FeatureMethod<State> = (
  state: State,
  args: readonly unknown[],
  run: EventContext,
) => Promise<unknown>;

export type StateOf<Of> = Of extends Feature<string, infer State> ? State : never;

type StatesOf<Needs extends readonly Feature[]> = {
  readonly [Need in Needs[number] as Need['name']]: StateOf<Need>;
};

/**
 * All that a feature adds to a board. Every command loads every manifest, so whatever is large is imported inside
 * the function that needs it.
 */
export interface Manifest<Name extends string, State, Settings, Needs extends readonly Feature[]> {
  readonly name: Name;
  /** They are opened first and stopped last. A feature imports only these, and only their `index.ts`. */
  readonly needs?: Needs;
  /** What it hands to those features. They get it even while it is off, or its config is broken. */
  readonly contributes?: Contributions;

  /** Its blocks of config.hjson, by path. They are checked, and their defaults filled in, as the file loads. */
  readonly config?: Readonly<Record<string, z.ZodType>>;
  /** What a flaw in those blocks costs. Without a rule, the value is ignored. */
  readonly flawRules?: Rules;
  /** The paths of settings that it reads only as it starts. */
  readonly restartSettings?: readonly string[];
  /** Works out its `settings`. They are plain data, as a reload reads them in another thread. */
  load?(config: BoardConfig, options: LoadOptions): Loaded<Settings>;
  /** Fills its caches for a reloaded config, before callers get it. */
  prepare?(config: BoardConfig, settings: Settings): void;
  /** Its tables in the board's database. They exist even while it is off. */
  readonly migrations?: readonly Schema[];

  /** Without it, the feature is always on. One that is off is opened only if something asks for it. */
  isOn?(config: BoardConfig, settings: Settings): boolean;
  /** Also runs when a command opens a stopped board, so it starts no timer and opens no port. */
  open?(context: FeatureContext<Settings, StatesOf<Needs>>): State | Promise<State>;
  /** The board begins to take calls. A `SysopError` is a warning, and the board runs on. */
  start?(state: State): void | Promise<void>;
  /** The config has been reloaded. */
  reload?(state: State): void | Promise<void>;
  stop?(state: State): void | Promise<void>;

  login?(state: State, caller: Caller): void | Promise<void>;
  hangUp?(state: State, caller: Caller): void;
  /** What `board.NAME` is, for a caller or else for the board's own work. Declare its type on `BoardAccess`. */
  access?(state: State, caller: Caller | undefined): object;

  /** By the name that a menu's `module` gives. */
  readonly modules?: Readonly<Record<string, BuiltInModule<State>>>;
  /** The menus in its folder `defaults`, beside their look and art. They serve any board that names them. */
  readonly defaults?: DefaultNames;
  readonly mciCodes?: Readonly<Record<string, FeatureCode<State>>>;
  readonly systemMethods?: Readonly<Record<string, FeatureSystemMethod>>;
  /** By a path on the web server, such as `/_f`. Each also answers all that lies below its path. */
  readonly routes?: Readonly<Record<string, (state: State, exchange: WebExchange) => Promise<void>>>;

  /** Its scheduled events, which the sysop's entries of the same names override key by key. */
  events?(config: BoardConfig, settings: Settings): ConfigObject;
  /** By `path:name`. The path is ENiGMA½'s where it has the same method, so that its configs keep working. */
  readonly methods?: Readonly<Record<string, FeatureMethod<State>>>;
  alertChannel?(state: State): AlertChannel;

  readonly checks?: {
    events?(config: BoardConfig, plan: Plan): Diagnostic[];
    /** It is given the menus that run its modules. */
    menus?(config: BoardConfig, menus: readonly MenuUse[]): Diagnostic[];
  };
  /** What it takes from ENiGMA½'s databases. */
  importParts?(contributions: readonly Contributions[]): Promise<readonly Part[]>;
  /** Declares its part of the command line. A command reaches the board only by a request. */
  readonly commands?: AddCommands;
  /** What its commands can ask, as `defineRequests` gives it. */
  readonly requests?: Readonly<Record<string, Request<Answer<Asked<NoInfer<State>, unknown>>>>>;
  /** Stores what a made-up caller leaves behind, so that `lightbar preview` has something to show. */
  samples?(state: State, call: SampleCall): Promise<void>;
  /** Its settings in a preview, where nothing may get in the way of the menu. */
  previewSettings?(settings: Settings): NoInfer<Settings>;
  /** What is waiting or has gone wrong, for the sysop's console. */
  status?(state: State): Promise<readonly StatusRow[]>;
}

/** A manifest as the host holds it. */
export interface Feature<Name extends string = string, State = unknown, Settings = unknown>
  extends Manifest<Name, unknown, unknown, readonly Feature[]> {
  /** Only for the compiler. */
  readonly types?: { readonly state: State; readonly settings: Settings };
}

export function defineFeature<
  Name extends string,
  State = undefined,
  Settings = undefined,
  const Needs extends readonly Feature[] = [],
>(manifest: Manifest<Name, State, Settings, Needs>): Feature<Name, State, Settings> {
  // The host hands each function only what the same manifest's `load` and `open` gave.
  return manifest as unknown as Feature<Name, State, Settings>;
}
