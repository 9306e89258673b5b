// The server gives xterm.js out as ./xterm.js, so the page needs no bundler.
export * from '@xterm/xterm';
