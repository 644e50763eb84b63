// The page: its toolbar, where the picture goes, and what connects the other parts.

import {Connection} from './connection.js';
import {forwardKeyboard} from './keyboard.js';
import {Picture} from './picture.js';
import {forwardPointer} from './pointer.js';

/** @typedef {import('./connection.js').State} State */

/** The server closes a connection for a longer message. */
const MESSAGE_BYTES = 1 << 20;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${id}`);
}

const stage = element('stage', HTMLElement);
const canvas = element('screen', HTMLCanvasElement);
const typing = element('typing', HTMLTextAreaElement);
const picker = element('windows', HTMLSelectElement);
const clipboardText = element('clipboard-text', HTMLTextAreaElement);
const query = new URLSearchParams(location.search);

/** @type {State} */
const state = {
  viewOnly: true, picksWindows: false, viewToken: '', scale: 1, windows: {},
  cursor: {name: 'default', image: '', x: 0, y: 0}, pointer: null, caret: null,
};
/** CSS pixels to each of the picture's. */
let zoom = 1;
/** What the browser's clipboard last held. Pasting it again must not undo a copy on the display. */
let browserClipboard = '';

const picture = new Picture(canvas);
const connection = new Connection({
  query: () => query.toString(),
  state: takeState,
  frame(frame) {
    if (!picture.draw(frame)) return;
    layOut();
    showStatus('live', state.viewOnly ? 'View only' : 'Live');
  },
  lost(cause, wasTold) {
    // The window that was picked may have closed.
    if (wasTold && query.has('window')) return pick('');
    element('cause', HTMLElement).textContent = cause;
    showStatus('lost', 'Disconnected');
  },
});

/** @param {import('./connection.js').Action} action */
function drive(action) {
  if (!state.viewOnly) connection.send(action);
}

/**
 * @param {string} link
 * @param {string} words
 */
function showStatus(link, words) {
  document.body.dataset.link = link;
  element('status', HTMLElement).textContent = words;
}

/**
 * @param {Partial<State>} news
 * @param {boolean} isFirst
 */
function takeState(news, isFirst) {
  Object.assign(state, news);
  if (isFirst) {
    picture.restart();
    document.body.classList.toggle('view-only', state.viewOnly);
    takeKeys();
  }
  if (news.windows) listWindows();
  if (news.cursor) {
    const {name, image, x, y} = news.cursor;
    canvas.style.cursor = state.viewOnly ? '' : name || `url(${image}) ${x} ${y}, default`;
    element('pointer', HTMLImageElement).src = image;
  }
  if (news.scale) layOut();
  if ('pointer' in news || 'caret' in news || news.cursor) placeOverlays();
  if (news.clipboard !== undefined) {
    clipboardText.value = news.clipboard;
    if (!isFirst) offerToBrowser(news.clipboard);
  }
}

// Titles are other people's words, so they are only ever set as text.
function listWindows() {
  const options = Object.entries(state.windows)
    .map(([id, title]) => new Option(title || `Window ${id}`, id));
  if (state.picksWindows) options.unshift(new Option('Whole screen', ''));
  picker.replaceChildren(...options);
  picker.disabled = !state.picksWindows;
  if (state.picksWindows) picker.value = query.get('window') || '';
  document.title = picker.value ? `${picker.selectedOptions[0].text} – Trapeze` : 'Trapeze';
}

/** @param {string} id Of a window, or empty for the screen. */
function pick(id) {
  if (id) query.set('window', id);
  else query.delete('window');
  history.replaceState(null, '', `?${query}`);
  connection.open();
}

// A picture that fits is as large as on a desktop of the display's scale. Its corner lies on one of
// the device's pixels, so that one shown pixel for pixel is not resampled.
function layOut() {
  const [width, height, ratio] = [stage.clientWidth, stage.clientHeight, devicePixelRatio];
  const largest = 1 / Math.min(state.scale, ratio);
  const fitting = Math.min(width / canvas.width, height / canvas.height, largest);
  zoom = stage.classList.contains('exact') ? 1 / ratio : fitting;
  /** @type {(room: number, pixels: number) => string} */
  const centered = (room, pixels) =>
    `${Math.max(0, Math.floor((room - pixels * zoom) / 2 * ratio)) / ratio}px`;
  Object.assign(element('frame', HTMLElement).style, {
    left: centered(width, canvas.width), width: `${canvas.width * zoom}px`,
    top: centered(height, canvas.height), height: `${canvas.height * zoom}px`,
  });
  placeOverlays();
}

// The browser draws this user's pointer. The image shows where someone else's, or a test's, is.
function placeOverlays() {
  /** @type {(overlay: HTMLElement, x: number, y: number) => object} */
  const place = (overlay, x, y) =>
    Object.assign(overlay.style, {left: `${x * zoom}px`, top: `${y * zoom}px`});
  const pointer = element('pointer', HTMLImageElement);
  pointer.style.transform = `scale(${zoom})`;
  pointer.hidden = !state.pointer;
  const {x, y} = state.cursor;
  if (state.pointer) place(pointer, state.pointer[0] - x, state.pointer[1] - y);
  if (state.caret) place(typing, ...state.caret);
}

// On a phone the focus brings up the keyboard, so there it waits for the button.
function takeKeys() {
  if (state.viewOnly || document.querySelector('dialog[open]')) return;
  if (!matchMedia('(pointer: coarse)').matches) typing.focus({preventScroll: true});
}

/**
 * A browser may refuse, as when the page lacks the focus. The dialog still has the text.
 * @param {string} text
 */
function offerToBrowser(text) {
  if (!navigator.clipboard) return;
  navigator.clipboard.writeText(text).then(() => { browserClipboard = text; }, () => {});
}

/** @param {string} text */
function copyToDisplay(text) {
  const action = {kind: 'copy', text};
  if (new Blob([JSON.stringify(action)]).size > MESSAGE_BYTES) {
    alert('That is too much text to send to the display. The limit is 1 MiB.');
    return;
  }
  clipboardText.value = text;
  drive(action);
}

/**
 * @param {string} id
 * @param {(button: HTMLButtonElement) => void} act
 */
function onClick(id, act) {
  const button = element(id, HTMLButtonElement);
  button.addEventListener('click', () => {
    act(button);
    takeKeys();
  });
}

forwardPointer(canvas, drive, () => !state.viewOnly);
forwardKeyboard(typing, drive, (text) => {
  if (text !== browserClipboard) copyToDisplay(browserClipboard = text);
});
canvas.addEventListener('pointerdown', takeKeys);
picker.addEventListener('change', () => pick(picker.value));
for (const dialog of document.querySelectorAll('dialog')) dialog.onclose = takeKeys;
new ResizeObserver(layOut).observe(stage);

onClick('show-keyboard', () => typing.focus({preventScroll: true}));
onClick('show-clipboard', () => element('clipboard', HTMLDialogElement).showModal());
onClick('send-clipboard', () => copyToDisplay(clipboardText.value));
onClick('show-link', () => {
  const link = new URL(location.href);
  link.searchParams.set('token', state.viewToken);
  element('link-text', HTMLInputElement).value = link.href;
  element('link', HTMLDialogElement).showModal();
});
onClick('copy-link', () => offerToBrowser(element('link-text', HTMLInputElement).value));
onClick('exact', (button) => {
  button.setAttribute('aria-pressed', String(stage.classList.toggle('exact')));
  layOut();
});
onClick('fullscreen', () => {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
});

connection.open();
