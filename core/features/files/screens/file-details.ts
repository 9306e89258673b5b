import { format } from '../../../base/text/format.ts';
import { toMarkup } from '../../../base/text/markup.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { FIRST_INFO_VIEW, ListView, showOnlyForm, type Values } from '../../../engine/api.ts';
import type { FileEntry } from '../file-entry.ts';
import { type FileScreen, scrollWith, showDescription } from './file-screen.ts';
import { BROWSE_FORMS } from './form-ids.ts';

const SECTIONS = ['detailsGeneral', 'detailsNfo', 'detailsFileList'] as const;
const VIEW = { tabs: 1, top: 2, bottom: 3, content: 1 } as const;

async function listMembers(screen: FileScreen, entry: FileEntry, fields: Values): Promise<unknown[]> {
  const listing = await screen.files.listing(entry.id);
  if (!listing) {
    const notice = format(screen.textSetting('notAnArchiveFormat') ?? 'Not an archive', fields);
    return [toMarkup(notice)];
  }
  const rows = listing.members.map(({ name, byteSize }) => ({ name, byteSize }));
  return [...rows, ...(listing.isCut ? [{ name: '(and more)', byteSize: 0 }] : [])].map(
    ({ name, byteSize }) => ({
      text: verbatim(`${name} (${byteSize})`),
      fileName: verbatim(name),
      byteSize,
    }),
  );
}

/** A bar of tabs, and below it the section that the bar is on, between the markers `%XY2` and `%XY3`. */
export async function showDetails(screen: FileScreen, entry: FileEntry, fields: Values): Promise<void> {
  const { ui } = screen;
  const form = await showOnlyForm(screen, 'details', BROWSE_FORMS.details);
  await screen.validateMCIByViewIds('details', [VIEW.tabs, VIEW.top, VIEW.bottom]);
  screen.updateCustomViewTextsWithFilter('details', FIRST_INFO_VIEW, fields);
  const [top = 1, bottom = 1] = [VIEW.top, VIEW.bottom].map((id) => form.getView(id)?.position.row);
  let shown = '';

  const showSection = async (index: number): Promise<void> => {
    const name = SECTIONS[index];
    if (!name) return;
    screen.removeViewController(shown);
    shown = name;
    ui.screen.eraseRows(top, bottom);
    ui.screen.resetColours();
    const options = { startRow: top, trailingLF: false };
    (await screen.prepViewControllerWithArt(name, BROWSE_FORMS[name], options)).suspend();
    const view = screen.getView(name, VIEW.content);
    if (name === 'detailsNfo')
      await showDescription(view, (await screen.files.descLong(entry.id)) || 'There is no read-me.');
    else if (view instanceof ListView) {
      view.setItems(await listMembers(screen, entry, fields));
      view.redraw();
    }
    screen.updateCustomViewTextsWithFilter(name, FIRST_INFO_VIEW, fields);
    ui.screen.showCursor(false);
  };

  form
    .getView(VIEW.tabs)
    ?.on('index update', (index: number) => ui.guard(() => ui.hold(() => showSection(index))))
    .on('key press', (_ch, key) => scrollWith(screen.getView(shown, VIEW.content), key));
  await showSection(0);
}
