// Keys and text. A hidden field has the focus, so dead keys, input methods, a phone's keyboard and
// pasting all work as they do in any page.

import {isCharacter, modifiersOf, namesOf} from './keys.js';

/** The field is never empty, since a phone reports Backspace only as a deletion. */
const FILLER = ' ';

/**
 * @param {HTMLTextAreaElement} field
 * @param {import('./connection.js').Send} send
 * @param {(text: string) => void} onPaste Comes before the key that pastes.
 */
export function forwardKeyboard(field, send, onPaste) {
  /** @type {Map<string, {key: string, code: string}>} As each was named when it went down. */
  const held = new Map();
  /** @type {import('./connection.js').Action[]} */
  const postponed = [];
  const flush = () => postponed.splice(0).forEach(send);

  /** @param {string} key */
  function stroke(key) {
    send({kind: 'key-down', key});
    send({kind: 'key-up', key});
  }

  /** @param {string} typed */
  function type(typed) {
    for (const [part] of typed.matchAll(/[\n\t]|[^\n\t]{1,200}/gu)) {
      if (part === '\n' || part === '\t') stroke(part === '\n' ? 'enter' : 'tab');
      else send({kind: 'text', text: part});
    }
    field.value = FILLER;
  }

  function releaseAll() {
    for (const names of held.values()) send({kind: 'key-up', ...names});
    held.clear();
  }

  field.value = FILLER;
  field.addEventListener('keydown', (event) => {
    flush();
    if (event.isComposing || ['Process', 'Unidentified'].includes(event.key)) return;
    const names = held.get(event.code) || namesOf(event);
    held.set(event.code, names);
    const modifiers = modifiersOf(event);
    const action = {kind: 'key-down', ...names, ...modifiers};
    if ((modifiers.control && names.key === 'v') || (modifiers.shift && names.key === 'insert')) {
      postponed.push(action);
      setTimeout(flush);
      return;
    }
    send(action);
    const isShortcut = modifiers.control || modifiers.alt || modifiers.super;
    if (isShortcut || !(isCharacter(event) || event.key === 'Dead')) event.preventDefault();
  });
  field.addEventListener('keyup', (event) => {
    flush();
    const names = held.get(event.code);
    if (names) send({kind: 'key-up', ...names, ...modifiersOf(event)});
    held.delete(event.code);
    // A Mac reports no release for a key that was pressed with Command.
    if (event.key === 'Meta') releaseAll();
  });
  field.addEventListener('blur', releaseAll);

  field.addEventListener('paste', (event) => {
    event.preventDefault();
    const text = event.clipboardData ? event.clipboardData.getData('text/plain') : '';
    if (text) onPaste(text);
    // Otherwise it came from a menu.
    if (postponed.length === 0) {
      postponed.push({kind: 'key-down', key: 'v', control: true}, {kind: 'key-up', key: 'v'});
    }
    flush();
  });
  field.addEventListener('input', (event) => {
    if (!(event instanceof InputEvent) || event.isComposing) return;
    if (field.value === '') stroke('backspace');
    type(field.value.slice(FILLER.length));
  });
  field.addEventListener('compositionupdate', ({data}) => send({kind: 'preedit', text: data}));
  field.addEventListener('compositionend', ({data}) => {
    send({kind: 'preedit', text: ''});
    type(data);
  });
}
