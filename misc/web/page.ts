import { Call } from './call.ts';
import { Display, FONT_FAMILY } from './display.ts';
import { TouchKeys } from './touch-keys.ts';
import { Terminal } from './xterm.js';

const part = <Part extends HTMLElement>(id: string): Part => document.getElementById(id) as Part;

const terminal = new Terminal({
  cols: 80,
  rows: 25,
  scrollback: 0,
  fontFamily: FONT_FAMILY,
  cursorStyle: 'underline',
  cursorInactiveStyle: 'underline',
  cursorBlink: true,
});

function showNotice(text: string, offersReconnect: boolean): void {
  part('state').textContent = text;
  part('notice').hidden = text === '';
  part('reconnect').hidden = !offersReconnect;
  if (offersReconnect) part('reconnect').focus();
}

const call = new Call({
  opened(): void {
    showNotice('', false);
    terminal.reset();
    // xterm.js shows no cursor until it has had the focus.
    terminal.focus();
    if (matchMedia('(pointer: coarse)').matches) part('typing').focus();
  },
  received: (bytes: Uint8Array): void => terminal.write(bytes),
  closed: (wasOpen: boolean): void =>
    showNotice(wasOpen ? 'The call has ended.' : 'The board does not answer.', true),
});

function dial(): void {
  showNotice('Calling…', false);
  call.dial();
}

call.takeToken();
// The cells are measured once. Without the font, the fallback will do.
await document.fonts.load(`16px ${FONT_FAMILY}`).catch(() => {});
terminal.open(part('terminal'));
new Display(terminal, part('room'));
new TouchKeys(terminal, {
  field: part('typing'),
  buttons: part('keys'),
  control: part('control'),
  keyboard: part('keyboard'),
});
terminal.onData((text) => call.send(text));
// With text selected, Ctrl-C is the browser's, and copies it.
terminal.attachCustomKeyEventHandler(
  ({ ctrlKey, key }) => !(ctrlKey && key === 'c' && terminal.hasSelection()),
);
part('room').addEventListener('click', ({ target, currentTarget }) => {
  if (target === currentTarget) (matchMedia('(pointer: coarse)').matches ? part('typing') : terminal).focus();
});
part('reconnect').addEventListener('click', dial);
// The sysop's link, pasted into a tab that shows the page, loads nothing.
addEventListener('hashchange', () => call.takeToken() && dial());
// On iOS the keyboard covers the page instead of shrinking it.
visualViewport?.addEventListener('resize', function (this: VisualViewport): void {
  document.body.style.height = `${this.height * this.scale}px`;
});
dial();
