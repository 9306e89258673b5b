import type { Callback } from '../../base/runtime/callbacks.ts';
import { type Client, visitOf } from '../../engine/menus/client.ts';
import type { ShownArt } from '../../engine/menus/menu-module.ts';
import { type Position, pause } from '../../engine/menus/pause.ts';
import { type ArtOptions, showArt } from '../../engine/menus/show-art.ts';

interface PauseOptions {
  readonly promptName?: string;
  readonly position?: Position;
}

function displayThemedPause(client: Client, options?: PauseOptions | Callback, cb?: Callback): void {
  if (typeof options === 'function') return displayThemedPause(client, {}, options);
  const visit = visitOf(client);
  void visit.answer(
    pause(visit, options?.promptName ?? 'pause', options?.position).then(() => {}),
    cb,
  );
}

function displayThemedAsset(
  art: unknown,
  client: Client,
  options: ArtOptions | Callback<ShownArt>,
  cb?: Callback<ShownArt>,
): void {
  if (typeof options === 'function') return displayThemedAsset(art, client, {}, options);
  const visit = visitOf(client);
  void visit.answer<ShownArt>(showArt(visit, art, options ?? {}), cb);
}

function displayThemeArt(
  options: ArtOptions & { client: Client; name: string },
  cb?: Callback<ShownArt>,
): void {
  displayThemedAsset(options.name, options.client, options, cb);
}

export const theme: object = { displayThemeArt, displayThemedAsset, displayThemedPause };
